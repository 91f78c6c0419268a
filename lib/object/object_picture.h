// SPDX-License-Identifier: MIT

#pragma once

#include "image/downscale.h"

namespace mrf {

/// A copy of a frame, which the object model is shown parts of. Boxes are in working pixels.
class ObjectPicture {
public:
    ObjectPicture(const FrameView &frame, const WorkingFrame &working);

    Size workingSize() const { return working_; }

    /// A part, stretched to a square.
    std::array<PlaneU8, 3> rgb(const Box &part, int side) const;

    /// Stretches a plane back over that part of the working frame. The rest is 0.
    PlaneF place(const PlaneF &square, const Box &part) const;

private:
    Size working_;
    int scale_; // its pixels for each working pixel
    Image3U8 image_;
};

} // namespace mrf
