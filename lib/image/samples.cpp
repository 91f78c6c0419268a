// SPDX-License-Identifier: MIT

#include "image/samples.h"

namespace mrf {

void copyWideSamples(const Component &from, Size samples, int shift, const WritableComponent &to)
{
    withConstantStep(from.pixelStep, [=](auto step) {
        const int width = samples.width;
        const int down = shift & 15; // tells the compiler that 16-bit lanes will do
        for (int y = 0; y < samples.height; ++y) {
            const uint8_t *in = from.row(y);
            uint8_t *out = to.row(y);
            if (to.pixelStep == 1)
                for (int x = 0; x < width; ++x)
                    out[x] = static_cast<uint8_t>(loadWide(in + x * step) >> down);
            else
                for (ptrdiff_t x = 0; x < width; ++x)
                    storeWide(loadWide(in + x * step) >> down, out + 2 * x);
        }
    });
}

void writeStrip(const Image3U8 &samples, int depth, int top, const OpaqueFrameView &target)
{
    const auto &[first, second, third] = target.canvas.components;
    if (target.alphaOrPadding.pixelStep == 4)
        return packSamples(
            {viewOf(samples[0]), viewOf(samples[1]), viewOf(samples[2]), flatKey(true)},
            samples[0].size(),
            {fromRow(first, top), fromRow(second, top), fromRow(third, top),
             fromRow(target.alphaOrPadding, top)});
    if (depth == 8 && first.pixelStep == 2 && second.pixelStep == 4)
        return packPairs(samples, {fromRow(first, top), fromRow(second, top), fromRow(third, top)});
    for (size_t c = 0; c < 3; ++c)
        copySamples(viewOf(samples[c]), samples[c].size(),
                    bytesOf(fromRow(target.canvas.components[c], top), depth));
    if (target.alphaOrPadding.data)
        copySamples(flatKey(true), samples[0].size(), fromRow(target.alphaOrPadding, top));
}

Component flatKey(bool opaque)
{
    constexpr size_t kMaxWidth = 8192;
    static constexpr std::array<uint8_t, kMaxWidth> kTransparent{};
    static constexpr auto kOpaque = [] {
        std::array<uint8_t, kMaxWidth> row{};
        row.fill(255);
        return row;
    }();
    return {opaque ? kOpaque.data() : kTransparent.data(), 0};
}

PlaneU8 readSamples(const Component &from, Size samples)
{
    PlaneU8 plane(samples);
    copySamples(from, samples, {plane.data(), plane.stride()});
    return plane;
}

PlaneU8 flatSamples(int level, int depth, Size samples)
{
    PlaneU8 bytes(bytesOf(samples, depth));
    for (int x = 0; x < samples.width; ++x)
        storeSample(level, depth, bytes.data(), x);
    for (int y = 1; y < samples.height; ++y)
        std::copy_n(bytes.data(), bytes.width(), bytes.row(y));
    return bytes;
}

PlaneU8 alphaUnder(const Component &component, const Component &alpha, Size frame)
{
    if (component.shiftX == 0)
        return readSamples(alpha, frame);
    PlaneU8 means(samplesOf(component, frame));
    const ptrdiff_t pairs = frame.width / 2;
    withConstantStep(alpha.pixelStep, [&](auto step) {
        for (int y = 0; y < means.height(); ++y) {
            const int top = y << component.shiftY;
            const uint8_t *upper = alpha.row(top);
            const uint8_t *lower = alpha.row(std::min(top + component.shiftY, frame.height - 1));
            const auto column = [=](ptrdiff_t x) { return upper[x * step] + lower[x * step]; };
            uint8_t *out = means.row(y);
            // Rounding up gives 0 only where all the pixels are transparent.
            for (ptrdiff_t x = 0; x < pairs; ++x)
                out[x] = static_cast<uint8_t>((column(2 * x) + column(2 * x + 1) + 3) / 4);
            if (frame.width % 2)
                out[pairs] = static_cast<uint8_t>((column(2 * pairs) + 1) / 2);
        }
    });
    return means;
}

} // namespace mrf
