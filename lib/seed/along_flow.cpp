// SPDX-License-Identifier: MIT

#include "seed/along_flow.h"

#include "image/arithmetic.h"
#include "image/reduce.h"
#include "motion/flow.h"

namespace mrf {
namespace {

// Flow is found in about this many pixels, since several steps must fit into one frame's time.
constexpr float kFlowPixels = 60'000;

} // namespace

BytePlane carryAlongFlow(const BytePlane &picture, std::span<const BytePicture *const> scenes)
{
    const Size size = scenes.front()->front().size();
    const Viewport view = Viewport::covering(size, std::ceil(std::sqrt(size.area() / kFlowPixels)));
    // Moving the coordinates, and the picture only once, keeps it sharp.
    const Flow still{columnIndices(view.size), rowIndices(view.size)};
    Flow origin = still;
    Pyramid last = buildPyramid(sample(*scenes.front(), view));
    for (const BytePicture *scene : scenes.subspan(1)) {
        const Pyramid before = std::exchange(last, buildPyramid(sample(*scene, view)));
        const Warp warp(estimateFlow(last, before, std::array{Point{}}, 0));
        origin = {warp(origin.x), warp(origin.y)};
    }
    const auto enlarged = [&](const Field &flow) {
        return enlarge(flow * view.step, size, {}, 1 / view.step);
    };
    const Warp warp({enlarged(origin.x - still.x), enlarged(origin.y - still.y)});
    return toBytes(warp(toField(resize(picture, size))));
}

} // namespace mrf
