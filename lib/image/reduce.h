// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "image/plane.h"

namespace mrf {

/// The whole factor by which a frame is reduced to the scene picture. A frame of up to 960x540 is
/// taken as it is; a larger one is left with at most `pixels`.
int sceneFactor(Size frame, int pixels);

/// The frame in working colours, each pixel the mean of a square of `factor` pixels a side.
/// It is worked out to a tenth of a level, then rounded.
BytePicture reduce(const FrameView &frame, int factor);

/// The mean of `source` under each pixel of `view`, whose step is whole or 1.5. Beyond the
/// source, its border repeats.
Field sample(const BytePlane &source, const Viewport &view);
Field sample(const Field &source, const Viewport &view);

template <typename T>
Picture sample(const std::array<Plane<T>, 3> &source, const Viewport &view)
{
    return eachChannel(source, [&](const Plane<T> &plane) { return sample(plane, view); });
}

/// Scales to any size, by the mean under each new pixel.
BytePlane resize(const BytePlane &source, Size size);

} // namespace mrf
