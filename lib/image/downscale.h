// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// The integer factor by which a frame is downscaled to working resolution. A frame of up to
/// 960x540 is not scaled; a larger one is reduced to at most `pixels`.
int workingFactor(Size frame, int pixels);

/// Converts to the working colour space, and downscales with a box filter of side `factor`. The
/// result is accurate to a tenth of a level before rounding.
Image3U8 downscale(const FrameView &frame, int factor);

/// A frame at the working resolution. It comes `seconds` after the last.
struct WorkingFrame {
    Image3U8 image;
    int factor;
    float seconds;
    std::shared_ptr<const PlaneF> garbage{}; // 1 where no subject can be; null if there is none

    Size size() const { return image[0].size(); }
};

/// Area resampling: the mean of `source` under each pixel of `view`, whose step is an integer or
/// 1.5. The source's border is replicated.
PlaneF cropResize(const PlaneU8 &source, const Roi &view);
PlaneF cropResize(const PlaneF &source, const Roi &view);

template <typename T>
Image3F cropResize(const std::array<Plane<T>, 3> &source, const Roi &view)
{
    return eachChannel(source, [&](const Plane<T> &plane) { return cropResize(plane, view); });
}

/// Scales to any size, by area resampling.
PlaneU8 resize(const PlaneU8 &source, Size size);

} // namespace mrf
