// SPDX-License-Identifier: MIT

#include "propagate/adaptive/structure_match.h"

#include "flow/camera_motion.h"
#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

constexpr float kNeighbourhood = 3; // pixels
// Contrast is not stretched beyond this variance of luma, since less may be noise.
constexpr float kNoiseVariance = 6;
// Optical flow expects the contrast of an ordinary image.
constexpr float kFlowContrast = 30;
// Dense flow can fit any texture to any other, so the subject is compared under a flow that is
// smoothed over this many pixels, and its surroundings under the camera's motion.
constexpr float kFlowRadius = 8;
// Two people in one pose then have a correlation of up to about 0.55, and two rooms of 0.35. The
// subject needs the last value if its surroundings do not match.
constexpr float kMinPlaceCorrelation = 0.5F;
constexpr float kMinCorrelation = 0.55F;
constexpr float kMinCorrelationAlone = 0.68F;
// Normalised regions of a lower variance than this are plain.
constexpr float kPlainVariance = 0.05F;
// The light has changed if most of the surroundings differ by this colour distance.
constexpr float kMinLightChange = 10;
// The surroundings start this far from the subject, where its outline no longer shows.
constexpr float kClearance = 5;
// A smaller subject matches by chance.
constexpr float kMinPixels = 150;

PlaneF structureOf(const PlaneF &luma)
{
    const PlaneF detail = blur3x3(luma) - exponentialBlur(luma, kNeighbourhood);
    const PlaneF variance = exponentialBlur(detail * detail, kNeighbourhood) + kNoiseVariance;
    return detail * expNeg(logRatio(variance, 1.0F), 2.0F);
}

Pyramid pyramidOf(const PlaneF &structure)
{
    const PlaneF grey(structure.size(), kGrey);
    return buildPyramid({structure * kFlowContrast + kGrey, grey, grey});
}

Flow smoothed(const Flow &flow, const PlaneF &where)
{
    const PlaneF total = exponentialBlur(where, kFlowRadius) + kNoWeight;
    return {exponentialBlur(flow.x * where, kFlowRadius) / total,
            exponentialBlur(flow.y * where, kFlowRadius) / total};
}

/// Two plain regions have the correlation `ifPlain`.
float correlation(const PlaneF &a, const PlaneF &b, const PlaneF &where, float ifPlain)
{
    return (weightedMean(a * b, where) + ifPlain * kPlainVariance) /
           std::sqrt((weightedMean(a * a, where) + kPlainVariance) *
                     (weightedMean(b * b, where) + kPlainVariance));
}

} // namespace

std::optional<StructureMatch> matchByStructure(const Image3F &picture, const Image3F &reference,
                                               const PlaneF &labels)
{
    const float area = sum(labels);
    if (area < kMinPixels)
        return std::nullopt;
    const PlaneF now = structureOf(picture[0]);
    const PlaneF then = structureOf(reference[0]);
    const Flow flow = estimateFlow(pyramidOf(now), pyramidOf(then), std::array{Point{}});
    PlaneF found = greater(Warp(flow)(labels), 0.5F);
    const float subject = correlation(now, Warp(smoothed(flow, found))(then), found, 0);
    if (sum(found) < area / 2 || subject < kMinCorrelation)
        return std::nullopt;

    const PlaneF around = greater(distanceTransformL1(found, kClearance + 1), kClearance);
    const Warp byCamera(fitCameraFlow(flow, around));
    const bool samePlace = correlation(now, byCamera(then), around, 1) > kMinPlaceCorrelation;
    if (!samePlace && subject < kMinCorrelationAlone)
        return std::nullopt;
    const PlaneF change =
        colourDistance(eachChannel(picture, blur3x3), eachChannel(byCamera(reference), blur3x3));
    const bool relit = samePlace && weightedMean(greater(change, kMinLightChange), around) > 0.5F;
    return StructureMatch{std::move(found), relit};
}

} // namespace mrf
