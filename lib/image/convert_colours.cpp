// SPDX-License-Identifier: MIT

#include "image/convert_colours.h"

#include <optional>

#include "image/colour_matrix.h"
#include "image/transfer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/convert_colours.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

constexpr std::array kBt2020Luminance{0.2627F, 0.6780F, 0.0593F, 0.0F};

HWY_INLINE FloatVector mix(const std::array<float, 4> &row, FloatVector a, FloatVector b,
                           FloatVector c)
{
    const auto sum = hn::MulAdd(b, splat(row[1]), hn::MulAdd(a, splat(row[0]), splat(row[3])));
    return hn::MulAdd(c, splat(row[2]), sum);
}

HWY_INLINE void transform(const ColourMatrix &matrix, FloatVector &a, FloatVector &b,
                          FloatVector &c)
{
    const auto first = mix(matrix[0], a, b, c);
    const auto second = mix(matrix[1], a, b, c);
    c = mix(matrix[2], a, b, c);
    a = first;
    b = second;
}

HWY_INLINE FloatVector lookUp(LightConversion::Table table, FloatVector at)
{
    return hn::GatherIndex(kFloats, table.data(),
                           roundSmall(clamp(at, 0, 1) * splat(LightConversion::kTableSteps)));
}

HWY_INLINE FloatVector lookUpLight(LightConversion::Table table, FloatVector light)
{
    return lookUp(table, hn::Sqrt(hn::Sqrt(hn::Max(light, splat(0)))));
}

HWY_INLINE void applyOotf(LightConversion::Table gains, FloatVector &r, FloatVector &g,
                          FloatVector &b)
{
    if (gains.empty())
        return;
    r = clamp(r, 0, 1);
    g = clamp(g, 0, 1);
    b = clamp(b, 0, 1);
    const auto gain = lookUpLight(gains, mix(kBt2020Luminance, r, g, b));
    r = r * gain;
    g = g * gain;
    b = b * gain;
}

template <typename Load>
HWY_INLINE void widen(Load sample, int count, bool repeats, float *out)
{
    if (repeats)
        for (ptrdiff_t x = 0; x < count; ++x)
            out[2 * x] = out[2 * x + 1] = sample(x);
    else
        for (ptrdiff_t x = 0; x < count; ++x)
            out[x] = sample(x);
}

} // namespace

void widenRowKernel(const uint8_t *in, int depth, int count, bool repeats, float *out)
{
    if (depth == 8)
        widen([in](ptrdiff_t x) HWY_ATTR { return static_cast<float>(in[x]); }, count, repeats,
              out);
    else
        widen([in](ptrdiff_t x) HWY_ATTR { return static_cast<float>(loadWide(in + 2 * x)); },
              count, repeats, out);
}

/// Converts three rows in place. `after` applies only with `light`.
void convertRowKernel(const ColourMatrix &first, const LightConversion *light,
                      const ColourMatrix &after, int count, const std::array<float *, 3> &rows)
{
    const ColourMatrix matrix = first; // a copy cannot alias the samples
    const auto [reds, greens, blues] = rows;
    for (int x = 0; x < count; x += laneCount()) {
        auto r = load(reds + x);
        auto g = load(greens + x);
        auto b = load(blues + x);
        transform(matrix, r, g, b);
        if (light) {
            r = lookUp(light->toLight, r);
            g = lookUp(light->toLight, g);
            b = lookUp(light->toLight, b);
            applyOotf(light->ootf, r, g, b);
            transform(light->gamut, r, g, b);
            applyOotf(light->inverseOotf, r, g, b);
            r = lookUpLight(light->toSignal, r);
            g = lookUpLight(light->toSignal, g);
            b = lookUpLight(light->toSignal, b);
            transform(after, r, g, b);
        }
        store(r, reds + x);
        store(g, greens + x);
        store(b, blues + x);
    }
}

/// Averages the samples of two rows, which may be one, in squares.
void halveRowsKernel(const float *upper, const float *lower, int count, float *out)
{
    for (ptrdiff_t x = 0; x < count; ++x)
        out[x] = (upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1]) / 4;
}

void narrowRowKernel(const float *in, float gain, float offset, int depth, int count, uint8_t *out)
{
    const auto level = [&](int x) HWY_ATTR {
        return hn::MulAdd(load(in + x), splat(gain), splat(offset));
    };
    if (depth == 8) {
        for (int x = 0; x < count; x += laneCount())
            store(level(x), out + x);
        return;
    }
    const int peak = (1 << depth) - 1;
    const float roundingOffset = offset + 0.5F;
    for (ptrdiff_t x = 0; x < count; ++x)
        storeWide(std::clamp(static_cast<int>(in[x] * gain + roundingOffset), 0, peak),
                  out + 2 * x);
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {
namespace {

HWY_EXPORT(widenRowKernel);
HWY_EXPORT(convertRowKernel);
HWY_EXPORT(halveRowsKernel);
HWY_EXPORT(narrowRowKernel);

constexpr int kRowsAtOnce = 8;

bool haveSameMatrix(const Colourimetry &a, const Colourimetry &b)
{
    return a.model == b.model &&
           (a.model != Colourimetry::Model::Yuv || (a.kr == b.kr && a.kb == b.kb));
}

class Converter {
public:
    Converter(const FrameView &from, SampleDepth fromDepth, const MutableFrameView &to, int toDepth)
        : from_(from), fromDepth_(fromDepth), to_(to), toDepth_(toDepth),
          first_(from.colourimetry.toRgb(fromDepth.bits)), after_(to.colourimetry.fromRgb(toDepth))
    {
        if (LightConversion::isNeeded(from.colourimetry, to.colourimetry))
            light_.emplace(from.colourimetry, to.colourimetry);
        else
            first_ = compose(after_, first_);
    }

    /// The target's bytes for a strip that starts on an even row.
    Image3U8 operator()(int top, Size strip) const
    {
        Image3U8 in;
        Image3U8 out;
        for (size_t c = 0; c < 3; ++c) {
            in[c] = read(fromRow(from_.components[c], top), strip);
            out[c] = PlaneU8(bytesOf(samplesOf(to_.components[c], strip), toDepth_));
        }
        const Component &chroma = from_.components[1];
        if (!light_ && haveSameMatrix(from_.colourimetry, to_.colourimetry) &&
            chroma.shiftX == to_.components[1].shiftX && chroma.shiftY >= to_.components[1].shiftY)
            scaleEach(in, out);
        else
            mixAll(in, strip, out);
        return out;
    }

private:
    PlaneU8 read(const Component &component, Size strip) const
    {
        const Size samples = samplesOf(component, strip);
        if (fromDepth_.bits == 8)
            return readSamples(component, samples);
        PlaneU8 bytes(bytesOf(samples, fromDepth_.bits));
        copyWideSamples(component, samples, fromDepth_.shift, {bytes.data(), bytes.stride(), 2});
        return bytes;
    }

    void widen(const PlaneU8 &bytes, int y, bool repeats, float *out) const
    {
        const int count = bytes.width() / bytesPerSample(fromDepth_.bits);
        HWY_DYNAMIC_DISPATCH(widenRowKernel)(bytes.row(y), fromDepth_.bits, count, repeats, out);
    }

    void narrow(const float *in, float gain, float offset, int y, PlaneU8 &bytes) const
    {
        const int count = bytes.width() / bytesPerSample(toDepth_);
        HWY_DYNAMIC_DISPATCH(narrowRowKernel)(in, gain, offset, toDepth_, count, bytes.row(y));
    }

    /// Only the range or the depth changes, and rows of chroma may repeat.
    void scaleEach(const Image3U8 &in, Image3U8 &out) const
    {
        PlaneF row({from_.size.width, 1}, 0);
        for (size_t c = 0; c < 3; ++c) {
            const int shift = from_.components[c].shiftY - to_.components[c].shiftY;
            for (int y = 0; y < out[c].height(); ++y) {
                if (y >> shift << shift == y)
                    widen(in[c], y >> shift, false, row.data());
                narrow(row.data(), first_[c][c], first_[c][3], y, out[c]);
            }
        }
    }

    void mixAll(const Image3U8 &in, Size strip, Image3U8 &out) const
    {
        // For each component, an even row and an odd one. The last is for their means.
        PlaneF rows({strip.width + 1, 7}, 0);
        for (int y = 0; y < strip.height; ++y) {
            const std::array now{rows.row(y % 2), rows.row(2 + y % 2), rows.row(4 + y % 2)};
            for (size_t c = 0; c < 3; ++c)
                widen(in[c], y >> from_.components[c].shiftY, from_.components[c].shiftX != 0,
                      now[c]);
            const LightConversion *light = light_ ? &*light_ : nullptr;
            HWY_DYNAMIC_DISPATCH(convertRowKernel)(first_, light, after_, strip.width, now);
            for (int c = 0; c < 3; ++c) {
                const WritableComponent &to = to_.components[c];
                if (to.shiftY != 0 && y % 2 == 0 && y + 1 < strip.height)
                    continue;
                now[c][strip.width] = now[c][strip.width - 1];
                float *upper = to.shiftY != 0 ? rows.row(2 * c) : now[c];
                upper[strip.width] = upper[strip.width - 1];
                const int pairs = (strip.width + 1) / 2;
                if (to.shiftX != 0)
                    HWY_DYNAMIC_DISPATCH(halveRowsKernel)(upper, now[c], pairs, rows.row(6));
                narrow(to.shiftX != 0 ? rows.row(6) : now[c], 1, 0, y >> to.shiftY, out[c]);
            }
        }
    }

    const FrameView &from_;
    SampleDepth fromDepth_;
    const MutableFrameView &to_;
    int toDepth_;
    ColourMatrix first_; // to R, G and B; or with no `light_`, all the way
    std::optional<LightConversion> light_;
    ColourMatrix after_;
};

} // namespace

bool encodeAlike(const Colourimetry &a, const Colourimetry &b)
{
    return haveSameMatrix(a, b) && a.fullRange == b.fullRange && !LightConversion::isNeeded(a, b);
}

void convertColours(const FrameView &from, SampleDepth fromDepth, const OpaqueFrameView &to,
                    int toDepth)
{
    const Converter convert(from, fromDepth, to.canvas, toDepth);
    forEachStrip(from.size, kRowsAtOnce,
                 [&](int top, Size strip) { writeStrip(convert(top, strip), toDepth, top, to); });
}

std::array<int, 3> encodeColour(ByteColour rgb, const Colourimetry &colourimetry, int depth)
{
    const FrameView pixel{{1, 1}, {{{rgb.data()}, {rgb.data() + 1}, {rgb.data() + 2}}}, kSrgb};
    const MutableFrameView target{pixel.size, {}, colourimetry};
    const Image3U8 bytes = Converter(pixel, {}, target, depth)(0, pixel.size);
    return eachChannel(bytes, [depth](const PlaneU8 &sample) {
        return depth > 8 ? int{loadWide(sample.data())} : int{*sample.data()};
    });
}

} // namespace mrf
#endif
