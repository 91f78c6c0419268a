// SPDX-License-Identifier: MIT

#include "flow/flow_chain.h"

#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

// Several steps over the whole frame must fit into one frame's time.
constexpr float kWholeFramePixels = 60'000;

Roi viewOver(const Box &part, float pixels)
{
    Roi view = Roi::covering(part.size(), std::ceil(std::sqrt(part.size().area() / pixels)));
    view.left = part.left;
    view.top = part.top;
    return view;
}

} // namespace

FlowChain::FlowChain(const Image3U8 &first, const Box &part, float pixels)
    : part_(part), view_(viewOver(part, pixels)),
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

PlaneU8 warpAlongFlow(const PlaneU8 &image, std::span<const Image3U8 *const> frames)
{
    const Size size = frames.front()->front().size();
    FlowChain chain(*frames.front(), Box::of(size), kWholeFramePixels);
    for (const Image3U8 *working : frames.subspan(1))
        chain.advance(*working);
    return toBytes(chain.carry(toFloats(resize(image, size)), 0));
}

} // namespace mrf
