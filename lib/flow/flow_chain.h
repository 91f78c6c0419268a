// SPDX-License-Identifier: MIT

#pragma once

#include "flow/dis_flow.h"

namespace mrf {

/// Follows a part of the working frame from one frame to the next, by a coarse optical flow, so
/// that a result for the first frame can be brought to the latest.
class FlowChain {
public:
    /// The flow is estimated at no more than about `pixels`.
    FlowChain(const Image3U8 &first, const Box &part, float pixels = 30'000);

    void advance(const Image3U8 &next);

    /// Takes and gives a plane of the working frame. Beyond the part it is `outside`.
    PlaneF carry(const PlaneF &plane, float outside) const;

private:
    Box part_;
    Roi view_;
    Pyramid last_;
    Flow total_; // from the latest frame back to the first
    Point lastShift_;
};

/// Warps an image of any size from the first working frame to the last.
PlaneU8 warpAlongFlow(const PlaneU8 &image, std::span<const Image3U8 *const> frames);

} // namespace mrf
