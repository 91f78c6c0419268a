// SPDX-License-Identifier: MIT

#include "adaptive/carry.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "motion/camera.h"
#include "motion/flow.h"

namespace mrf {
namespace {

// A match loses 1/e of its trust for this much colour distance.
constexpr float kTrustKernel = 15;
constexpr float kFarthestDepth = 40;
// The flow is unreliable this close to the outline, where patches straddle it.
constexpr float kLayerGap = 2;
// How far round a pixel the layers' flows, and the sides' statistics, are gathered.
constexpr float kLayerRadius = 5;
constexpr float kSidesRadius = 8;
// The colour distance that a difference in flow of one pixel counts as.
constexpr float kFlowContrast = 4;
constexpr float kFinest = 0;

Field depthIn(const Field &mask)
{
    return distanceTo(1.0F - mask, kFarthestDepth) - distanceTo(mask, kFarthestDepth);
}

Motion separateLayers(Flow flow, const Field &expected, const Field &depth)
{
    const Sides layers(above(depth, kLayerGap) + expected * 0.02F, above(-kLayerGap, depth),
                       kLayerRadius);
    const Flow camera = fitCameraFlow(flow, layers.outside());
    Flow own{flow.x - camera.x, flow.y - camera.y};
    Flow subject{layers.meanInside(flow.x), layers.meanInside(flow.y)};
    const Sides far(layers.inside(), above(-3 * kLayerGap, depth), 3 * kLayerRadius);
    Flow background{camera.x + far.meanOutside(own.x), camera.y + far.meanOutside(own.y)};
    const float speed = dot(length(own.x, own.y), expected) / (sum(expected) + 1);
    return {std::move(flow), std::move(own), std::move(subject), std::move(background), speed};
}

Links contrastWithMotion(const Picture &picture, const Flow &flow)
{
    Links contrast = contrastOf(picture);
    const auto towards = [&](int dx, int dy) {
        return length(flow.x - neighbour(flow.x, dx, dy), flow.y - neighbour(flow.y, dx, dy));
    };
    addScaled(contrast.right, towards(1, 0), kFlowContrast);
    addScaled(contrast.down, towards(0, 1), kFlowContrast);
    return contrast;
}

} // namespace

Observation observe(Sight sight, const BytePicture &lastScene, const Trail &trail, float seconds)
{
    const Viewport view = sight.view;
    Pyramid last = buildPyramid(sample(lastScene, view));
    Field lastLabels = reframe(trail.coverage, trail.window.coarse, view, 0);
    const std::array hints{trail.subjectShift * (seconds / view.step),
                           trail.cameraShift * (seconds / view.step), Point{}};
    Flow flow =
        estimateFlow(buildPyramid(sight.picture), last, hints, static_cast<size_t>(kFinest));

    Warp warp(flow);
    Picture carried = warp(last[0]);
    Field trust = decay(smooth(colourDistance(sight.picture, carried)), kTrustKernel);
    Field expected = warp(lastLabels);
    Field depth = depthIn(expected);
    Links contrast = contrastWithMotion(sight.picture, flow);
    Motion motion = separateLayers(std::move(flow), expected, depth);
    Sides sides(above(expected, 0.8F), above(0.2F, expected), kSidesRadius);
    return {std::move(sight),      seconds,
            trail.window.coarse,   std::move(last[0]),
            std::move(lastLabels), std::move(motion),
            std::move(warp),       std::move(carried),
            std::move(trust),      std::move(expected),
            std::move(depth),      std::move(sides),
            std::move(contrast)};
}

} // namespace mrf
