// SPDX-License-Identifier: MIT

#include "flow/warp_along_flow.h"

#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

// Flow is estimated at about this many pixels, since several steps must fit into one frame's time.
constexpr float kFlowPixels = 60'000;

} // namespace

PlaneU8 warpAlongFlow(const PlaneU8 &image, std::span<const Image3U8 *const> frames)
{
    const Size size = frames.front()->front().size();
    const Roi view = Roi::covering(size, std::ceil(std::sqrt(size.area() / kFlowPixels)));
    // Warping the coordinates at each step, and the image only once, keeps the image sharp.
    const Flow identity{columnIndices(view.size), rowIndices(view.size)};
    Flow origin = identity;
    Pyramid last = buildPyramid(cropResize(*frames.front(), view));
    for (const Image3U8 *working : frames.subspan(1)) {
        const Pyramid before = std::exchange(last, buildPyramid(cropResize(*working, view)));
        const Warp warp(estimateFlow(last, before, std::array{Point{}}, 0));
        origin = {warp(origin.x), warp(origin.y)};
    }
    const auto upsampled = [&](const PlaneF &flow) {
        return upsampleBilinear(flow * view.step, size, {}, 1 / view.step);
    };
    const Warp warp({upsampled(origin.x - identity.x), upsampled(origin.y - identity.y)});
    return toBytes(warp(toFloats(resize(image, size))));
}

} // namespace mrf
