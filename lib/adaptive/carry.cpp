// SPDX-License-Identifier: MIT

#include "adaptive/carry.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "motion/camera.h"
#include "motion/flow.h"
#include "parallel/team.h"

namespace mrf {
namespace {

// The permeability in time: a match loses 1/e of its trust for this much colour distance.
constexpr float kTrustKernel = 15;
constexpr float kFarthestDepth = 40;
// The flow is unreliable this close to the outline, where patches straddle it. It keeps a small
// say there, for parts that are thinner than that.
constexpr float kLayerGap = 2;
constexpr float kOutlineSay = 0.02F;
// The subject's flow is continued from this far round each pixel, on a grid this much coarser.
constexpr float kLayerRadius = 5;
constexpr float kLayerStep = 4;
// Long enough to pass behind a post or a tree.
constexpr float kSilhouetteSeconds = 1;
// The common shift is a geometric median, found by reweighting down to this many pixels.
constexpr int kMedianRounds = 3;
constexpr float kMedianPrecision = 0.3F;
// The variance of luma's fine structure that noise alone gives.
constexpr float kStructureNoise = 1;
// A gain beyond this in one frame is a step in exposure, if the structure still matches this well.
constexpr float kExposureStep = 1.12F;
constexpr float kSameStructure = 0.7F;

Field depthIn(const Field &mask)
{
    return distanceTo(1.0F - mask, kFarthestDepth) - distanceTo(mask, kFarthestDepth);
}

/// The shift that most of the weighted pixels share.
Point commonShift(const Flow &flow, const Field &weights)
{
    Point shift{weightedMean(flow.x, weights), weightedMean(flow.y, weights)};
    for (int round = 0; round < kMedianRounds; ++round) {
        const Field say = weights / (length(flow.x - shift.x, flow.y - shift.y) + kMedianPrecision);
        shift = {weightedMean(flow.x, say), weightedMean(flow.y, say)};
    }
    return shift;
}

/// Gives every pixel the flow of the nearest weighted ones.
Flow continued(const Flow &flow, const Field &weights)
{
    const auto gathered = [](const Field &field) {
        return spread(sample(field, Viewport::covering(field.size(), kLayerStep)),
                      kLayerRadius / kLayerStep);
    };
    const Field total = gathered(weights) + kNoWeight;
    const auto mean = [&](const Field &field) {
        return enlarge(gathered(field * weights) / total, field.size(), {}, 1 / kLayerStep);
    };
    return {mean(flow.x), mean(flow.y)};
}

/// Parts the measured flow into the camera's and the subject's.
void partLayers(Observation &now)
{
    Motion &motion = now.motion;
    now.depth = depthIn(now.expected);
    together([&] { motion.camera = fitCameraFlow(motion.measured, above(-kLayerGap, now.depth)); },
             [&] {
                 const Field inside = above(now.depth, kLayerGap) + now.expected * kOutlineSay;
                 motion.subject = continued(motion.measured, inside);
             });
}

/// Sees where the flow matches, and moves the silhouette as those pixels move.
void carrySilhouette(Observation &now, const Field &last)
{
    now.carriedPicture = now.warp(now.lastPicture);
    now.trust = decay(smooth(colourDistance(now.picture, now.carriedPicture)), kTrustKernel);
    now.motion.shift = commonShift(now.motion.measured, now.expected * now.trust);
    Field moved =
        enlarge(reframe(last, now.lastView, now.view, 0), now.view.size, now.motion.shift, 1);
    // What has faded would otherwise end as slow denormal numbers.
    now.silhouette = max(std::move(moved) * std::exp(-now.seconds / kSilhouetteSeconds), kNoWeight);
}

float structureMatch(const Observation &now, const Field &where)
{
    const Field present = now.picture[0] - smooth(now.picture[0]);
    const Field carried = now.carriedPicture[0] - smooth(now.carriedPicture[0]);
    return weightedMean(present * carried, where) /
           std::sqrt((weightedMean(present * present, where) + kStructureNoise) *
                     (weightedMean(carried * carried, where) + kStructureNoise));
}

} // namespace

Observation observe(Sight sight, Picture lastPicture, const Trail &trail, float seconds)
{
    const Viewport view = sight.view;
    const Viewport &lastView = trail.window.coarse;
    Pyramid last = buildPyramid(std::move(lastPicture));
    const std::array hints{trail.subjectShift * (seconds / view.step),
                           trail.cameraShift * (seconds / view.step), Point{}};
    Flow flow = estimateFlow(buildPyramid(sight.picture), last, hints, 0);

    Warp warp(flow);
    Observation now{std::move(sight),
                    seconds,
                    lastView,
                    std::move(last[0]),
                    reframe(trail.coverage, lastView, view, 0),
                    {std::move(flow)},
                    std::move(warp)};
    now.expected = now.warp(now.lastLabels);
    together([&] { partLayers(now); }, [&] { carrySilhouette(now, trail.silhouette); });
    return now;
}

float continuityOf(const Observation &now)
{
    return structureMatch(now, now.expected);
}

std::optional<ColourMatrix> exposureStepOf(const Observation &now)
{
    const Field everywhere(now.view.size, 1);
    const auto brightness = [&](const Picture &picture) {
        return std::max(weightedMean(picture[0], everywhere) - kBlack, 1.0F);
    };
    const float gain = brightness(now.picture) / brightness(now.carriedPicture);
    if (std::max(gain, 1 / gain) < kExposureStep ||
        structureMatch(now, everywhere) < kSameStructure)
        return std::nullopt;
    return exposure(gain);
}

} // namespace mrf
