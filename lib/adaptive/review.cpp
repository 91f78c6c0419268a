// SPDX-License-Identifier: MIT

#include "adaptive/review.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "motion/flow.h"

namespace mrf {
namespace {

// Log odds are squashed about this, so that no pixel shouts.
constexpr float kCertain = 3;
// A change of size by more than this factor is likelier a subject that is partly hidden.
constexpr float kMostZoom = 2.5F;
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
constexpr float kUsualGrain = 2;
constexpr float kGrainStretch = 2.2F;
constexpr float kUsualChroma = 12;
constexpr float kChromaStretch = 1.2F;

/// Bins how rough and what hue each pixel is, whatever its brightness.
Bins grainOf(const Picture &picture)
{
    const auto hue = [](const Field &chroma) {
        return squash(chroma - kGrey, kUsualChroma) * kChromaStretch;
    };
    const Field grain = spread(absDifference(picture[0], smooth(picture[0])), kGrainRadius);
    return quantise(squash(grain, kUsualGrain) * kGrainStretch - 1.0F, hue(picture[1]),
                    hue(picture[2]));
}

Bins patchColoursOf(const Picture &picture)
{
    return quantiseColours(
        eachChannel(picture, [](const Field &channel) { return spread(channel, kPatchRadius); }));
}

Point centreOf(const Field &weights, const Viewport &view)
{
    return view.toScene(Point{weightedMean(columnIndices(view.size), weights),
                              weightedMean(rowIndices(view.size), weights)});
}

void hearNeighbours(const Picture &picture, const Field &lean, Evidence &evidence)
{
    const PermeabilityFilter filter(contrastOf(picture), kSurfaceKernel, kSurfaceReach);
    evidence.add("review.surface", filter(lean) / filter(Field(lean.size(), 1)) - lean);
    evidence.add("review.limbs", spread(lean, kFineRadius) - spread(lean, kBroadRadius));
}

} // namespace

void Review::seed(const Sight &sight, const Field &labels)
{
    view_ = sight.view;
    picture_ = sight.picture;
    labels_ = labels;
    grain_ = densityOf(grainOf(picture_), labels);
    patches_ = ClassModel::of(patchColoursOf(picture_), labels, 1.0F - labels);
}

Field Review::weigh(const Sight &sight, Field odds, const Weighing &weighing) const
{
    const Field lean = squash(odds, kCertain);
    const Field belief = above(odds, 0.0F);
    Evidence evidence(sight.view, std::move(odds), weighing);
    evidence.add("review.lean", lean);
    evidence.add("review.subject", 1.0F);
    evidence.hear(3, [&](int witness, Evidence &part) {
        if (witness == 0)
            match(sight, belief, part);
        else if (witness == 1)
            compareLooks(sight.picture, belief, part);
        else
            hearNeighbours(sight.picture, lean, part);
    });
    return std::move(evidence).logOdds();
}

void Review::compareLooks(const Picture &picture, const Field &belief, Evidence &evidence) const
{
    const Bins grain = grainOf(picture);
    evidence.add("review.grain",
                 ClassModel{grain_, densityOf(grain, 1.0F - belief)}.logOdds(grain));
    evidence.add("review.patches", patches_.logOdds(patchColoursOf(picture)));
}

/// Where the seed's view lies, once its subject has the place and the area of `belief`.
Viewport Review::laidOver(const Viewport &view, const Field &belief) const
{
    const float sides = std::sqrt(sum(belief) / (sum(labels_) + 1));
    const float zoom = std::clamp(sides * view.step / view_.step, 1 / kMostZoom, kMostZoom);
    const Point corner =
        centreOf(belief, view) - (centreOf(labels_, view_) - view_.origin()) * zoom;
    return {static_cast<int>(corner.x), static_cast<int>(corner.y), view_.step * zoom, view_.size};
}

void Review::match(const Sight &sight, const Field &belief, Evidence &evidence) const
{
    if (sum(belief) == 0)
        return;
    const Viewport laid = laidOver(sight.view, belief);
    const auto here = [&](const Field &field, float outside) {
        return reframe(field, laid, sight.view, outside);
    };
    const Pyramid seed =
        buildPyramid({here(picture_[0], 0), here(picture_[1], kGrey), here(picture_[2], kGrey)});
    const Warp warp(estimateFlow(buildPyramid(sight.picture), seed, std::array{Point{}}, 0));
    const Field trust = decay(smooth(colourDistance(sight.picture, warp(seed[0]))), kMatchKernel);
    const Field labels = warp(here(labels_, 0));
    evidence.add("review.seedSubject", labels, trust);
    evidence.add("review.seedRoom", 1.0F - labels, trust);
}

} // namespace mrf
