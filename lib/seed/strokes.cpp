// SPDX-License-Identifier: MIT

#include "seed/strokes.h"

namespace mrf {
namespace {

// A stroke's colour exceeds both others by this much, and is this many times as strong. Few things
// in a photograph are as pure, so strokes may be painted on the frame itself.
constexpr int kLeastLead = 100;
constexpr int kLeastRatio = 2;

bool leads(int colour, int other, int another)
{
    const int rival = std::max(other, another);
    return colour >= rival + kLeastLead && colour >= kLeastRatio * rival;
}

} // namespace

BytePlane paintingOf(const Bitmap &picture)
{
    BytePlane painting(picture.size());
    bool painted = false;
    for (int y = 0; y < painting.height(); ++y) {
        std::ranges::transform(picture.row(y), painting.row(y), [&](Rgba pixel) -> uint8_t {
            const bool green = leads(pixel.green, pixel.red, pixel.blue);
            if (pixel.isClear() || (!green && !leads(pixel.red, pixel.green, pixel.blue)))
                return kUnpainted;
            painted = true;
            return green ? 255 : 0;
        });
    }
    return painted ? painting : BytePlane();
}

} // namespace mrf
