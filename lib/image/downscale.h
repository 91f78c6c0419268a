// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// The whole factor by which a frame is reduced to the scene picture. A frame of up to 960x540 is
/// taken as it is; a larger one is left with at most `pixels`.
int workingFactor(Size frame, int pixels);

/// The frame in working colours, each pixel the mean of a square of `factor` pixels a side.
/// It is worked out to a tenth of a level, then rounded.
Image3U8 downscale(const FrameView &frame, int factor);

/// A frame at the working resolution. It comes `seconds` after the last.
struct WorkingFrame {
    Image3U8 image;
    int factor;
    float seconds;

    Size size() const { return image[0].size(); }
};

/// The mean of `source` under each pixel of `view`, whose step is whole or 1.5. Beyond the
/// source, its border repeats.
PlaneF cropResize(const PlaneU8 &source, const Roi &view);
PlaneF cropResize(const PlaneF &source, const Roi &view);

template <typename T>
Image3F cropResize(const std::array<Plane<T>, 3> &source, const Roi &view)
{
    return eachChannel(source, [&](const Plane<T> &plane) { return cropResize(plane, view); });
}

/// Scales to any size, by the mean under each new pixel.
PlaneU8 resize(const PlaneU8 &source, Size size);

} // namespace mrf
