// SPDX-License-Identifier: MIT

#include "image/samples.h"

namespace mrf {
namespace {

/// Four little-endian words hold three samples each, in the order U Y V Y.
template <int kDepth>
void unpackV210Row(const uint8_t *in, int width, std::array<uint8_t *, 3> out)
{
    constexpr int kGroup = 6;
    const auto unpackGroup = [&](ptrdiff_t left, int pixels) {
        const auto move = [&](int index, uint8_t *row, ptrdiff_t x) {
            const int place = index % 3;
            const int sample = loadWide(in + index / 3 * 4 + place) >> 2 * place & 0x3ff;
            if constexpr (kDepth == 8)
                row[x] = static_cast<uint8_t>(sample >> 2);
            else
                storeWide(sample, row + 2 * x);
        };
        for (int x = 0; x < pixels; ++x)
            move(2 * x + 1, out[0], left + x);
        for (int x = 0; 2 * x < pixels; ++x) {
            move(4 * x, out[1], left / 2 + x);
            move(4 * x + 2, out[2], left / 2 + x);
        }
    };
    int left = 0;
    for (; left + kGroup <= width; left += kGroup, in += 4 * sizeof(uint32_t))
        unpackGroup(left, kGroup);
    unpackGroup(left, width - left);
}

} // namespace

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

void unpackV210(const uint8_t *in, int width, int depth, const std::array<uint8_t *, 3> &out)
{
    (depth == 8 ? unpackV210Row<8> : unpackV210Row<10>)(in, width, out);
}

PlaneU8 readSamples(const Component &from, Size samples)
{
    PlaneU8 plane(samples);
    copySamples(from, samples, {plane.data(), plane.stride()});
    return plane;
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
