// SPDX-License-Identifier: MIT

#include "propagate/adaptive/reference_frame_refiner.h"

#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The scale of the softsign that bounds the logits, so that no pixel dominates a filter.
constexpr float kLogitScale = 3;
// A change of size by more than this factor is more likely a partial occlusion.
constexpr float kMaxZoom = 2.5F;
// The colour distance at which the confidence of a match falls to 1/e.
constexpr float kMatchKernel = 15;
// The range of the edge-aware smoothing of the logits: in colour distance, and in pixels.
constexpr float kSurfaceKernel = 20;
constexpr float kSurfaceReach = 5;
// The radii, in pixels, of a difference of blurs that responds to limbs and gaps.
constexpr float kFineRadius = 2;
constexpr float kBroadRadius = 6;
// The radii over which a patch's colour and texture are averaged.
constexpr float kPatchRadius = 3;
constexpr float kTextureRadius = 2;
// The softsign scales of texture and chroma, and the gains that make each fill its histogram axis.
constexpr float kTypicalTexture = 2;
constexpr float kTextureGain = 2.2F;
constexpr float kTypicalChroma = 12;
constexpr float kChromaGain = 1.2F;

/// Quantises each pixel's texture energy and chroma, ignoring its brightness.
Bins textureOf(const Image3F &picture)
{
    const auto hue = [](const PlaneF &chroma) {
        return softsign(chroma - kGrey, kTypicalChroma) * kChromaGain;
    };
    const PlaneF texture =
        exponentialBlur(absDifference(picture[0], blur3x3(picture[0])), kTextureRadius);
    return quantise(softsign(texture, kTypicalTexture) * kTextureGain - 1.0F, hue(picture[1]),
                    hue(picture[2]));
}

Bins patchColoursOf(const Image3F &picture)
{
    return quantiseColours(eachChannel(
        picture, [](const PlaneF &channel) { return exponentialBlur(channel, kPatchRadius); }));
}

Point centroidOf(const PlaneF &weights, const Roi &view)
{
    return view.toParent(Point{weightedMean(columnIndices(view.size), weights),
                               weightedMean(rowIndices(view.size), weights)});
}

void addSmoothedLogits(const Image3F &picture, const PlaneF &bounded, UnaryAccumulator &unary)
{
    const PermeabilityFilter filter(contrastOf(picture), kSurfaceKernel, kSurfaceReach);
    unary.add("refiner.surface", filter(bounded) / filter(PlaneF(bounded.size(), 1)) - bounded);
    unary.add("refiner.limbs",
              exponentialBlur(bounded, kFineRadius) - exponentialBlur(bounded, kBroadRadius));
}

} // namespace

void ReferenceFrameRefiner::init(const RoiFeatures &features, const PlaneF &labels)
{
    roi_ = features.view;
    picture_ = features.picture;
    labels_ = labels;
    texture_ = densityOf(textureOf(picture_), labels);
    patches_ = FgBgHistogram::of(patchColoursOf(picture_), labels, 1.0F - labels);
}

PlaneF ReferenceFrameRefiner::addUnaries(const RoiFeatures &features, PlaneF logits,
                                         const UnaryWeights &unaryWeights) const
{
    const PlaneF bounded = softsign(logits, kLogitScale);
    const PlaneF mask = greater(logits, 0.0F);
    UnaryAccumulator unary(features.view, std::move(logits), unaryWeights);
    unary.add("refiner.logits", bounded);
    unary.add("refiner.bias", 1.0F);
    unary.addParallel(3, [&](int task, UnaryAccumulator &part) {
        if (task == 0)
            match(features, mask, part);
        else if (task == 1)
            addAppearance(features.picture, mask, part);
        else
            addSmoothedLogits(features.picture, bounded, part);
    });
    return std::move(unary).logits();
}

void ReferenceFrameRefiner::addAppearance(const Image3F &picture, const PlaneF &mask,
                                          UnaryAccumulator &unary) const
{
    const Bins texture = textureOf(picture);
    unary.add("refiner.texture",
              FgBgHistogram{texture_, densityOf(texture, 1.0F - mask)}.logits(texture));
    unary.add("refiner.patches", patches_.logits(patchColoursOf(picture)));
}

/// Places the reference frame so that its subject has the centroid and the area of `mask`.
Roi ReferenceFrameRefiner::alignReference(const Roi &view, const PlaneF &mask) const
{
    const float sideRatio = std::sqrt(sum(mask) / (sum(labels_) + 1));
    const float zoom = std::clamp(sideRatio * view.step / roi_.step, 1 / kMaxZoom, kMaxZoom);
    const Point at = centroidOf(mask, view) - (centroidOf(labels_, roi_) - roi_.origin()) * zoom;
    return {static_cast<int>(at.x), static_cast<int>(at.y), roi_.step * zoom, roi_.size};
}

void ReferenceFrameRefiner::match(const RoiFeatures &features, const PlaneF &mask,
                                  UnaryAccumulator &unary) const
{
    if (sum(mask) == 0)
        return;
    const Roi aligned = alignReference(features.view, mask);
    const auto resampled = [&](const PlaneF &plane, float outside) {
        return resampleRoi(plane, aligned, features.view, outside);
    };
    const Pyramid reference = buildPyramid(
        {resampled(picture_[0], 0), resampled(picture_[1], kGrey), resampled(picture_[2], kGrey)});
    const Warp warp(estimateFlow(buildPyramid(features.picture), reference, std::array{Point{}}));
    const PlaneF flowConfidence =
        expNeg(blur3x3(colourDistance(features.picture, warp(reference[0]))), kMatchKernel);
    const PlaneF labels = warp(resampled(labels_, 0));
    unary.add("refiner.referenceForeground", labels, flowConfidence);
    unary.add("refiner.referenceBackground", 1.0F - labels, flowConfidence);
}

} // namespace mrf
