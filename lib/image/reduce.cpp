// SPDX-License-Identifier: MIT

#include "image/reduce.h"

#include <numeric>

#include "image/coverage.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/reduce.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

// This is the one pass over a whole frame, so it works in 16-bit fixed point.
using Shorts = hn::CappedTag<int16_t, kRowAlignment>;
using ShortVector = hn::Vec<Shorts>;
constexpr Shorts kShorts;
constexpr hn::Rebind<uint8_t, Shorts> kShortBytes;
constexpr int kFractionBits = 7;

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

template <int kStep>
HWY_INLINE ShortVector loadEvery(const uint8_t *in)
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

/// out = share * in, plus what `out` held if `add` is set. `in` has no padding.
template <int kStep>
void weighSamples(const uint8_t *in, int count, float share, bool add, int16_t *out)
{
    const auto factor = factorOf(share);
    const auto weigh = [&](const uint8_t *from, int16_t *to) HWY_ATTR {
        const auto part = hn::MulFixedPoint15(loadEvery<kStep>(from), factor);
        hn::StoreU(add ? part + loadShorts(to) : part, kShorts, to);
    };
    // An interleaved load reads past its last sample, so it may not include the row's last.
    const int vectorEnd = count - shortCount() - (kStep > 1 ? 1 : 0);
    ptrdiff_t x = 0;
    for (; x <= vectorEnd; x += shortCount())
        weigh(in + x * kStep, out + x);
    if (x < count) {
        std::array<uint8_t, size_t{kStep} * kRowAlignment> tail{};
        std::copy_n(in + x * kStep, (count - x - 1) * kStep + 1, tail.begin());
        weigh(tail.data(), out + x);
    }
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

/// Reduces one component of a frame, a row at a time.
class ComponentReducer {
public:
    ComponentReducer(const Component &component, Size frame, int factor, int width)
        : component_(component), factor_(factor),
          width_(width), samples_{(frame.width + component.shiftX) >> component.shiftX,
                                  (frame.height + component.shiftY) >> component.shiftY},
          rows_({width * factor + 6 * kRowAlignment, 2})
    {
    }

    const int16_t *row(int y)
    {
        int16_t *line = rows_.row(0) + kRowAlignment;
        mixRows(y, line);
        int step = factor_ >> component_.shiftX;
        const int needed = (width_ * factor_ + component_.shiftX) >> component_.shiftX;
        std::fill(line + samples_.width, line + needed + 1, line[samples_.width - 1]);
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
    void mixRows(int y, int16_t *line) const
    {
        static constexpr std::array kByStep{&weighSamples<1>, &weighSamples<2>, &weighSamples<3>,
                                            &weighSamples<4>};
        bool add = false;
        forEachUnder(y, factor_ * (component_.shiftY ? 0.5 : 1), [&](int row, float share) {
            kByStep[component_.pixelStep - 1](
                component_.row(std::clamp(row, 0, samples_.height - 1)), samples_.width, share,
                std::exchange(add, true), line);
        });
    }

    Component component_;
    int factor_;
    int width_;
    Size samples_;
    Plane<int16_t> rows_;
};

/// Writes one working channel, given its row of the colour matrix.
void convertSamples(const std::array<const int16_t *, 3> &in, const std::array<float, 4> &mix,
                    int count, uint8_t *out)
{
    // Factors reach beyond 1, so everything is halved and one bit fewer is dropped.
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

void reduceKernel(const FrameView &frame, int factor, BytePicture &result)
{
    const auto [width, height] = result[0].size();
    std::array reducers{ComponentReducer(frame.components[0], frame.size, factor, width),
                        ComponentReducer(frame.components[1], frame.size, factor, width),
                        ComponentReducer(frame.components[2], frame.size, factor, width)};
    const ColourMatrix matrix = frame.colourimetry.toWorking();
    for (int y = 0; y < height; ++y) {
        const std::array rows{reducers[0].row(y), reducers[1].row(y), reducers[2].row(y)};
        for (size_t channel = 0; channel < 3; ++channel)
            convertSamples(rows, matrix[channel], width, result[channel].row(y));
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {
namespace {

// Holds 1080p halved. Detail finer than that is left to the matte.
constexpr int kMaxScenePixels = 540'000;

Size reducedSize(Size frame, int factor)
{
    return {(frame.width + factor - 1) / factor, (frame.height + factor - 1) / factor};
}

} // namespace

HWY_EXPORT(reduceKernel);

int sceneFactor(Size frame)
{
    int factor = 1;
    while (reducedSize(frame, factor).area() > kMaxScenePixels)
        ++factor;
    return factor;
}

BytePicture reduce(const FrameView &frame, int factor)
{
    const Size size = reducedSize(frame.size, factor);
    BytePicture result{BytePlane(size), BytePlane(size), BytePlane(size)};
    HWY_DYNAMIC_DISPATCH(reduceKernel)(frame, factor, result);
    return result;
}

} // namespace mrf
#endif
