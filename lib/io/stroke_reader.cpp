// SPDX-License-Identifier: MIT

#include "io/stroke_reader.h"

namespace mrf {
namespace {

// A stroke's channel exceeds both others by this difference and by this ratio. Few colours in a
// photograph are as saturated, so strokes may be painted on the frame itself.
constexpr int kMinExcess = 100;
constexpr int kMinRatio = 2;

bool dominates(int colour, int other, int another)
{
    const int strongestOther = std::max(other, another);
    return colour >= strongestOther + kMinExcess && colour >= kMinRatio * strongestOther;
}

} // namespace

PlaneU8 strokeMaskOf(const Bitmap &image)
{
    PlaneU8 strokeMask(image.size());
    bool painted = false;
    for (int y = 0; y < strokeMask.height(); ++y) {
        std::ranges::transform(image.row(y), strokeMask.row(y), [&](Rgba pixel) -> uint8_t {
            const bool green = dominates(pixel.green, pixel.red, pixel.blue);
            if (pixel.isClear() || (!green && !dominates(pixel.red, pixel.green, pixel.blue)))
                return kUnpainted;
            painted = true;
            return green ? 255 : 0;
        });
    }
    return painted ? strokeMask : PlaneU8();
}

} // namespace mrf
