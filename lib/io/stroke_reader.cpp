// SPDX-License-Identifier: MIT

#include "io/stroke_reader.h"

namespace mrf {
namespace {

// A stroke's colour exceeds both others by this much, and is this many times as strong. Few things
// in a photograph are as pure, so strokes may be painted on the frame itself.
constexpr int kMinLead = 100;
constexpr int kMinRatio = 2;

bool leads(int colour, int other, int another)
{
    const int rival = std::max(other, another);
    return colour >= rival + kMinLead && colour >= kMinRatio * rival;
}

} // namespace

PlaneU8 strokeMaskOf(const Bitmap &picture)
{
    PlaneU8 strokeMask(picture.size());
    bool painted = false;
    for (int y = 0; y < strokeMask.height(); ++y) {
        std::ranges::transform(picture.row(y), strokeMask.row(y), [&](Rgba pixel) -> uint8_t {
            const bool green = leads(pixel.green, pixel.red, pixel.blue);
            if (pixel.isClear() || (!green && !leads(pixel.red, pixel.green, pixel.blue)))
                return kUnpainted;
            painted = true;
            return green ? 255 : 0;
        });
    }
    return painted ? strokeMask : PlaneU8();
}

} // namespace mrf
