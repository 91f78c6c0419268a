// SPDX-License-Identifier: MIT

#include "propagate/adaptive/reference_frame_refiner.h"

#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Log odds are squashed about this, so that no pixel shouts.
constexpr float kCertain = 3;
// A change of size by more than this factor is likelier a subject that is partly hidden.
constexpr float kMaxZoom = 2.5F;
// A match loses 1/e of its trust for this much colour distance.
constexpr float kMatchKernel = 15;
// How far a pixel hears the verdict on its surface: in colour distance, and in pixels.
constexpr float kSurfaceKernel = 20;
constexpr float kSurfaceReach = 5;
// The verdict between these two scales, in pixels, is that on limbs and gaps.
constexpr float kFineRadius = 2;
constexpr float kBroadRadius = 6;
// The radius over which a patch's colour and grain are taken.
constexpr float kPatchRadius = 3;
constexpr float kGrainRadius = 2;
// The grain and the chroma that fall half way along their axes, and the stretch that fills those.
constexpr float kTypicalGrain = 2;
constexpr float kGrainStretch = 2.2F;
constexpr float kTypicalChroma = 12;
constexpr float kChromaStretch = 1.2F;

/// Bins how rough and what hue each pixel is, whatever its brightness.
Bins grainOf(const Image3F &picture)
{
    const auto hue = [](const PlaneF &chroma) {
        return softsign(chroma - kGrey, kTypicalChroma) * kChromaStretch;
    };
    const PlaneF grain =
        exponentialBlur(absDifference(picture[0], blur3x3(picture[0])), kGrainRadius);
    return quantise(softsign(grain, kTypicalGrain) * kGrainStretch - 1.0F, hue(picture[1]),
                    hue(picture[2]));
}

Bins patchColoursOf(const Image3F &picture)
{
    return quantiseColours(eachChannel(
        picture, [](const PlaneF &channel) { return exponentialBlur(channel, kPatchRadius); }));
}

Point centreOf(const PlaneF &weights, const Roi &view)
{
    return view.toParent(Point{weightedMean(columnIndices(view.size), weights),
                               weightedMean(rowIndices(view.size), weights)});
}

void hearNeighbours(const Image3F &picture, const PlaneF &lean, UnaryAccumulator &unary)
{
    const PermeabilityFilter filter(contrastOf(picture), kSurfaceKernel, kSurfaceReach);
    unary.add("refiner.surface", filter(lean) / filter(PlaneF(lean.size(), 1)) - lean);
    unary.add("refiner.limbs",
              exponentialBlur(lean, kFineRadius) - exponentialBlur(lean, kBroadRadius));
}

} // namespace

void ReferenceFrameRefiner::init(const RoiFeatures &features, const PlaneF &labels)
{
    roi_ = features.view;
    picture_ = features.picture;
    labels_ = labels;
    grain_ = densityOf(grainOf(picture_), labels);
    patches_ = FgBgHistogram::of(patchColoursOf(picture_), labels, 1.0F - labels);
}

PlaneF ReferenceFrameRefiner::addUnaries(const RoiFeatures &features, PlaneF logits,
                                         const UnaryWeights &unaryWeights) const
{
    const PlaneF lean = softsign(logits, kCertain);
    const PlaneF belief = greater(logits, 0.0F);
    UnaryAccumulator unary(features.view, std::move(logits), unaryWeights);
    unary.add("refiner.logits", lean);
    unary.add("refiner.bias", 1.0F);
    unary.addParallel(3, [&](int task, UnaryAccumulator &part) {
        if (task == 0)
            match(features, belief, part);
        else if (task == 1)
            compareLooks(features.picture, belief, part);
        else
            hearNeighbours(features.picture, lean, part);
    });
    return std::move(unary).logits();
}

void ReferenceFrameRefiner::compareLooks(const Image3F &picture, const PlaneF &belief,
                                         UnaryAccumulator &unary) const
{
    const Bins grain = grainOf(picture);
    unary.add("refiner.texture",
              FgBgHistogram{grain_, densityOf(grain, 1.0F - belief)}.logits(grain));
    unary.add("refiner.patches", patches_.logits(patchColoursOf(picture)));
}

/// Where the seed's view lies, once its subject has the place and the area of `belief`.
Roi ReferenceFrameRefiner::alignReference(const Roi &view, const PlaneF &belief) const
{
    const float sides = std::sqrt(sum(belief) / (sum(labels_) + 1));
    const float zoom = std::clamp(sides * view.step / roi_.step, 1 / kMaxZoom, kMaxZoom);
    const Point corner = centreOf(belief, view) - (centreOf(labels_, roi_) - roi_.origin()) * zoom;
    return {static_cast<int>(corner.x), static_cast<int>(corner.y), roi_.step * zoom, roi_.size};
}

void ReferenceFrameRefiner::match(const RoiFeatures &features, const PlaneF &belief,
                                  UnaryAccumulator &unary) const
{
    if (sum(belief) == 0)
        return;
    const Roi laid = alignReference(features.view, belief);
    const auto here = [&](const PlaneF &field, float outside) {
        return resampleRoi(field, laid, features.view, outside);
    };
    const Pyramid init =
        buildPyramid({here(picture_[0], 0), here(picture_[1], kGrey), here(picture_[2], kGrey)});
    const Warp warp(estimateFlow(buildPyramid(features.picture), init, std::array{Point{}}, 0));
    const PlaneF flowConfidence =
        expNeg(blur3x3(colourDistance(features.picture, warp(init[0]))), kMatchKernel);
    const PlaneF labels = warp(here(labels_, 0));
    unary.add("refiner.referenceForeground", labels, flowConfidence);
    unary.add("refiner.referenceBackground", 1.0F - labels, flowConfidence);
}

} // namespace mrf
