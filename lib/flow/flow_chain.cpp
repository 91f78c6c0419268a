// SPDX-License-Identifier: MIT

#include "flow/flow_chain.h"

#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

constexpr float kMaxPixels = 30'000;

Roi viewOver(const Box &part)
{
    Roi view = Roi::covering(part.size(), std::ceil(std::sqrt(part.size().area() / kMaxPixels)));
    view.left = part.left;
    view.top = part.top;
    return view;
}

} // namespace

FlowChain::FlowChain(const Image3U8 &first, const Box &part)
    : part_(part), view_(viewOver(part)),
      last_(buildPyramid(cropResize(first, view_))), total_{PlaneF(view_.size, 0),
                                                            PlaneF(view_.size, 0)}
{
}

void FlowChain::advance(const Image3U8 &next)
{
    const Pyramid before = std::exchange(last_, buildPyramid(cropResize(next, view_)));
    const Flow flow = estimateFlow(last_, before, std::array{Point{}, lastShift_});
    lastShift_ = flow.at(view_.size.width / 2, view_.size.height / 2);
    const Warp warp(flow);
    total_ = {warp(total_.x) + flow.x, warp(total_.y) + flow.y};
}

PlaneF FlowChain::carry(const PlaneF &plane, float outside) const
{
    const auto upsampled = [&](const PlaneF &flow) {
        return upsampleBilinear(flow * view_.step, part_.size(), {}, 1 / view_.step);
    };
    PlaneF whole(plane.size(), outside);
    paste(Warp({upsampled(total_.x), upsampled(total_.y)})(crop(plane, part_)), part_.left,
          part_.top, whole);
    return whole;
}

} // namespace mrf
