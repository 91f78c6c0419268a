// SPDX-License-Identifier: MIT

#include "image/downscale.h"

#include <numeric>

#include "base/thread_pool.h"
#include "image/coverage.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/downscale.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

// This is the one pass over a whole frame, so it works in 16-bit fixed point.
using Shorts = hn::CappedTag<int16_t, kRowAlignment>;
using ShortVector = hn::Vec<Shorts>;
constexpr Shorts kShorts;
constexpr hn::Rebind<uint8_t, Shorts> kShortBytes;
constexpr int kFractionBits = 7;
// A frame is rarely in cache, and is read in more streams than the hardware prefetcher follows.
constexpr int kRowsAhead = 6;

HWY_INLINE int shortCount()
{
    return static_cast<int>(hn::Lanes(kShorts));
}

HWY_INLINE ShortVector loadShorts(const int16_t *source)
{
    return hn::LoadU(kShorts, source);
}

/// A factor for MulFixedPoint15, from -1 to 1.
HWY_INLINE ShortVector factorOf(float value)
{
    return hn::Set(kShorts, static_cast<int16_t>(std::min(value * 32768, 32767.0F)));
}

HWY_INLINE ShortVector mean(ShortVector a, ShortVector b)
{
    const hn::RebindToUnsigned<Shorts> positive;
    return hn::BitCast(kShorts,
                       hn::AverageRound(hn::BitCast(positive, a), hn::BitCast(positive, b)));
}

/// The first of every `kStep` bytes.
template <int kStep>
struct Samples {
    static constexpr int kBytes = kStep;
    static constexpr int kSkipped = kStep - 1;

    static HWY_INLINE ShortVector load(const uint8_t *in)
    {
        hn::Vec<decltype(kShortBytes)> first, second, third, fourth;
        if constexpr (kStep == 1)
            first = hn::LoadU(kShortBytes, in);
        else if constexpr (kStep == 2)
            hn::LoadInterleaved2(kShortBytes, in, first, second);
        else if constexpr (kStep == 3)
            hn::LoadInterleaved3(kShortBytes, in, first, second, third);
        else
            hn::LoadInterleaved4(kShortBytes, in, first, second, third, fourth);
        return hn::ShiftLeft<kFractionBits>(hn::PromoteTo(kShorts, first));
    }
};

/// The mean of every two bytes, which needs no shuffle.
struct Pairs {
    static constexpr int kBytes = 2;
    static constexpr int kSkipped = 0;

    static HWY_INLINE ShortVector load(const uint8_t *in)
    {
        const hn::RebindToUnsigned<Shorts> words;
        const auto pairs = hn::LoadU(words, reinterpret_cast<const uint16_t *>(in));
        const auto sums = hn::And(pairs, hn::Set(words, 0xff)) + hn::ShiftRight<8>(pairs);
        return hn::BitCast(kShorts, hn::ShiftLeft<kFractionBits - 1>(sums));
    }
};

/// Up to three rows of a frame, with their weights in one row of the result.
struct RowMix {
    std::array<const uint8_t *, 3> rows{};
    std::array<float, 3> weights{};
    size_t count = 0;
    ptrdiff_t ahead = 0; // the offset from each row to the row to prefetch
    bool add = false;    // whether to add to the result, and not overwrite it
};

/// The rows have no padding.
template <typename Source, size_t kRows>
void mixSamples(const RowMix &mix, int count, int16_t *out)
{
    const std::array factors{factorOf(mix.weights[0]), factorOf(mix.weights[1]),
                             factorOf(mix.weights[2])};
    const auto rows = mix.rows;
    const ptrdiff_t ahead = mix.ahead;
    const bool add = mix.add;
    const auto accumulate = [&](const auto &rowAt) HWY_ATTR {
        auto total = add ? loadShorts(out) : hn::Zero(kShorts);
        for (size_t i = 0; i < kRows; ++i)
            total = total + hn::MulFixedPoint15(Source::load(rowAt(i)), factors[i]);
        hn::StoreU(total, kShorts, out);
    };
    const ptrdiff_t bytes = count * Source::kBytes - Source::kSkipped;
    const ptrdiff_t vectorBytes = shortCount() * Source::kBytes;
    ptrdiff_t at = 0;
    for (; at + vectorBytes <= bytes; at += vectorBytes, out += shortCount()) {
        accumulate([&](size_t i) {
            hwy::Prefetch(rows[i] + ahead + at);
            return rows[i] + at;
        });
    }
    if (at < bytes) {
        std::array<uint8_t, size_t{Source::kBytes} * kRowAlignment> tail{};
        accumulate([&](size_t i) {
            std::copy(rows[i] + at, rows[i] + bytes, tail.begin());
            return tail.data();
        });
    }
}

template <typename Source>
void mixSource(const RowMix &mix, int count, int16_t *out)
{
    static constexpr std::array kByCount{&mixSamples<Source, 1>, &mixSamples<Source, 2>,
                                         &mixSamples<Source, 3>};
    kByCount[mix.count - 1](mix, count, out);
}

/// Writes 2 * `count` samples by linear interpolation. in[-1] and in[count] must be set.
void doubleSamples(const int16_t *in, int count, int16_t *out)
{
    for (ptrdiff_t x = 0; x < count; x += shortCount()) {
        const auto centre = loadShorts(in + x);
        hn::StoreInterleaved2(mean(centre, mean(centre, loadShorts(in + x - 1))),
                              mean(centre, mean(centre, loadShorts(in + x + 1))), kShorts,
                              out + 2 * x);
    }
}

/// Computes in place `count` means, each over one and a half samples.
void shrinkByHalves(int count, int16_t *line)
{
    const auto third = factorOf(1.0F / 3);
    ShortVector a, b, c;
    for (ptrdiff_t x = 0; 2 * x < count; x += shortCount()) {
        hn::LoadInterleaved3(kShorts, line + 3 * x, a, b, c);
        hn::StoreInterleaved2(a + hn::MulFixedPoint15(b - a, third),
                              c + hn::MulFixedPoint15(b - c, third), kShorts, line + 2 * x);
    }
}

/// Writes `count` means, each over `step` samples. It may work in place.
void shrinkSamples(const int16_t *in, ptrdiff_t step, int count, int16_t *out)
{
    ShortVector a, b, c;
    for (; step % 2 == 0; step /= 2, in = out) {
        for (ptrdiff_t x = 0; x < count * step / 2; x += shortCount()) {
            hn::LoadInterleaved2(kShorts, in + 2 * x, a, b);
            hn::StoreU(mean(a, b), kShorts, out + x);
        }
    }
    if (step == 3) {
        const auto third = factorOf(1.0F / 3);
        for (ptrdiff_t x = 0; x < count; x += shortCount()) {
            hn::LoadInterleaved3(kShorts, in + 3 * x, a, b, c);
            hn::StoreU(hn::MulFixedPoint15(a, third) + hn::MulFixedPoint15(b, third) +
                           hn::MulFixedPoint15(c, third),
                       kShorts, out + x);
        }
    } else if (step > 1) {
        for (ptrdiff_t x = 0; x < count; ++x)
            out[x] =
                static_cast<int16_t>(std::accumulate(in + x * step, in + (x + 1) * step, 0) / step);
    }
}

/// Downscales one component of a frame, a row at a time.
class ComponentDownscaler {
public:
    ComponentDownscaler(const Component &component, Size frame, int factor, int width)
        : component_(component), factor_(factor), width_(width),
          shift_(component.shiftX), samples_{(frame.width + component.shiftX) >> component.shiftX,
                                             (frame.height + component.shiftY) >> component.shiftY},
          mixRows_(kByPixelStep[component.pixelStep - 1]),
          rows_({width * factor + 6 * kRowAlignment, 2})
    {
        if (component.pixelStep == 1 && factor % (2 << shift_) == 0 && frame.width % factor == 0) {
            mixRows_ = &mixSource<Pairs>;
            samples_.width /= 2;
            ++shift_;
        }
    }

    const int16_t *row(int y)
    {
        int16_t *line = rows_.row(0) + kRowAlignment;
        const bool canPrefetch =
            ((y + 1) * factor_ >> component_.shiftY) + kRowsAhead < samples_.height;
        RowMix mix{.ahead = canPrefetch ? kRowsAhead * component_.stride : 0};
        forEachUnder(y, factor_ * (component_.shiftY ? 0.5 : 1), [&](int row, float fraction) {
            if (mix.count == mix.rows.size()) {
                mixRows_(mix, samples_.width, line);
                mix = {.ahead = mix.ahead, .add = true};
            }
            mix.rows[mix.count] = sourceRow(row);
            mix.weights[mix.count++] = fraction;
        });
        mixRows_(mix, samples_.width, line);
        int step = factor_ >> shift_;
        const int needed = (width_ * factor_ + component_.shiftX) >> shift_;
        std::fill(line + samples_.width, line + needed + 1, line[samples_.width - 1]);
        if (component_.shiftX && factor_ == 3) {
            shrinkByHalves(width_, line);
            return line;
        }
        if (component_.shiftX && factor_ % 2) {
            line[-1] = line[0];
            doubleSamples(line, needed, rows_.row(1));
            line = rows_.row(1);
            step = factor_;
        }
        shrinkSamples(line, step, width_, line);
        return line;
    }

private:
    static constexpr std::array kByPixelStep{&mixSource<Samples<1>>, &mixSource<Samples<2>>,
                                             &mixSource<Samples<3>>, &mixSource<Samples<4>>};

    const uint8_t *sourceRow(int y) const
    {
        return component_.row(std::clamp(y, 0, samples_.height - 1));
    }

    Component component_;
    int factor_;
    int width_;
    int shift_; // from the frame's columns to those that `mixRows_` writes
    Size samples_;
    decltype(&mixSource<Pairs>) mixRows_;
    Plane<int16_t> rows_;
};

/// Writes one working channel, given its row of the colour matrix.
void convertSamples(const std::array<const int16_t *, 3> &in, const std::array<float, 4> &mix,
                    int count, uint8_t *out)
{
    // Factors may exceed 1, so everything is halved and one bit fewer is dropped.
    constexpr int kBits = kFractionBits - 1;
    const auto [first, second, third] = in;
    const auto a = factorOf(mix[0] / 2);
    const auto b = factorOf(mix[1] / 2);
    const auto c = factorOf(mix[2] / 2);
    const auto offset = hn::Set(kShorts, static_cast<int16_t>((mix[3] + 0.5F) * (1 << kBits)));
    for (int x = 0; x < count; x += shortCount()) {
        const auto value = offset + hn::MulFixedPoint15(loadShorts(first + x), a) +
                           hn::MulFixedPoint15(loadShorts(second + x), b) +
                           hn::MulFixedPoint15(loadShorts(third + x), c);
        hn::StoreU(hn::DemoteTo(kShortBytes, hn::ShiftRight<kBits>(value)), kShortBytes, out + x);
    }
}

} // namespace

void downscaleKernel(const FrameView &frame, int factor, int top, int bottom, Image3U8 &result)
{
    const int width = result[0].width();
    std::array downscalers{ComponentDownscaler(frame.components[0], frame.size, factor, width),
                           ComponentDownscaler(frame.components[1], frame.size, factor, width),
                           ComponentDownscaler(frame.components[2], frame.size, factor, width)};
    const ColourMatrix matrix = frame.colourimetry.toWorking();
    for (int y = top; y < bottom; ++y) {
        const std::array rows{downscalers[0].row(y), downscalers[1].row(y), downscalers[2].row(y)};
        for (size_t channel = 0; channel < 3; ++channel)
            convertSamples(rows, matrix[channel], width, result[channel].row(y));
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {
namespace {

constexpr int kMaxUnscaledPixels = 540'000;

// The number of frame pixels in one parallel task.
constexpr int kBandPixels = 300'000;

Size downscaledSize(Size frame, int factor)
{
    return {(frame.width + factor - 1) / factor, (frame.height + factor - 1) / factor};
}

} // namespace

HWY_EXPORT(downscaleKernel);

int workingFactor(Size frame, int pixels)
{
    int factor = 1;
    while (downscaledSize(frame, factor).area() > (factor == 1 ? kMaxUnscaledPixels : pixels))
        ++factor;
    return factor;
}

Image3U8 downscale(const FrameView &frame, int factor)
{
    const Size size = downscaledSize(frame.size, factor);
    Image3U8 result{PlaneU8(size), PlaneU8(size), PlaneU8(size)};
    const int bands = std::min(1 + frame.size.area() / kBandPixels, size.height);
    parallelFor(bands, [&](int band) {
        const auto kernel = HWY_DYNAMIC_DISPATCH(downscaleKernel);
        kernel(frame, factor, size.height * band / bands, size.height * (band + 1) / bands, result);
    });
    return result;
}

} // namespace mrf
#endif
