// SPDX-License-Identifier: MIT

#include "seed/draft.h"

#include "cues/class_model.h"
#include "energy/permeability.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/regions.h"
#include "image/window.h"
#include "motion/camera.h"
#include "motion/flow.h"
#include "ramp.h"

namespace mrf {
namespace {

// Long enough for most subjects to move, and short enough not to need a real tracker.
constexpr float kDraftSeconds = 0.12F;
constexpr int kMostFrames = 12;
// Rounds of fitting and cutting on the first frame. Later ones start from good labels, and get one.
constexpr int kFirstRounds = 3;

// Colour counts this much, and up to these log odds, so that a rare colour cannot beat a stroke.
constexpr float kColourWeight = 0.7F;
constexpr float kMostColourOdds = 4;
// Evidence is pooled within surfaces: the filter's kernel in colour distance, its reach in pixels,
// and its share against each pixel's own. That also keeps the cut quick.
constexpr float kPoolKernel = 20;
constexpr float kPoolReach = 6;
constexpr float kPooledShare = 0.6F;
// An edge costs kSmoothness * (kLeastEdge + exp(-contrast / kEdgeKernel)).
constexpr float kSmoothness = 1.8F;
constexpr float kLeastEdge = 0.1F;
constexpr float kEdgeKernel = 15;

// Labels that span less than this share of their box's width or height have shrunk too far, and
// the odds are raised by a step.
constexpr float kLeastSpan = 0.75F;
constexpr float kSpanStep = 0.5F;
// A part with less than this share of the largest one's area is clutter, unless it was marked:
// given a prior of these log odds somewhere.
constexpr float kLeastPart = 0.15F;
constexpr float kMarkedOdds = kCertainOdds / 3;

// Each frame's motion counts this much, and what came before keeps this share.
constexpr float kMotionWeight = 0.4F;
constexpr float kMotionKept = 0.75F;
constexpr float kMostMotionOdds = 3;
// Flow is binned on a scale of the subject's own speed plus this many pixels of noise.
constexpr float kFlowNoise = 0.5F;
// Mistakes in the labels teach those bins to repeat them. So keeping still also counts against a
// pixel outright, with these log odds, as far as most of the subject moves.
constexpr float kStillWeight = 2.2F;
constexpr float kStillShare = 0.3F;
constexpr float kMovingWeight = 0.3F;
constexpr Ramp kMostlyMoving{0.15F, 0.45F};
// A match loses 1/e of its trust for this much colour distance.
constexpr float kTrustKernel = 30;
// The log odds that the last frame's labels add.
constexpr float kInertia = 0.3F;
// What a match that is not trusted at all leaves of a prior: it may have come out from hiding.
constexpr float kDoubtedPrior = 0.7F;

void dropClutter(Field &labels, const Field &prior)
{
    const std::vector<Region> parts = findRegions(labels);
    const Field marked = above(prior, kMarkedOdds);
    int largest = 0;
    for (const Region &part : parts)
        largest = std::max(largest, part.area);
    for (const Region &part : parts)
        if (part.area < kLeastPart * largest && part.sumOf(marked) == 0)
            part.paint(labels, 0);
}

bool spans(const Box &box, const Box &extent)
{
    return box.width() >= kLeastSpan * extent.width() &&
           box.height() >= kLeastSpan * extent.height();
}

} // namespace

Draft::Draft(const BytePicture &scene, Sketch sketch)
    : scene_(scene), sketch_(std::move(sketch)), motion_(sketch_.view.size, 0)
{
    result_.picture = sample(scene_, sketch_.view);
    refine(kFirstRounds);
}

void Draft::advance(const BytePicture &scene, float seconds)
{
    age_ += seconds;
    ++frames_;
    const Viewport last = sketch_.view;
    const Box box = last.toScene(boundingBox(sketch_.labels));
    const Viewport view =
        chooseWindow(box, shift_.length(), scene[0].size(), {}, {last, last}).fine;
    result_.picture = sample(scene, view);
    const Pyramid before = buildPyramid(sample(std::exchange(scene_, scene), view));
    const std::array hints{shift_ / view.step, Point{}};
    const Flow flow = estimateFlow(buildPyramid(result_.picture), before, hints, 0);
    const Warp warp(flow);
    const auto carried = [&](const Field &field, float outside) {
        return warp(reframe(field, last, view, outside));
    };
    const Field trust =
        decay(smooth(colourDistance(result_.picture, warp(before[0]))), kTrustKernel);

    sketch_.view = view;
    sketch_.labels = above(carried(sketch_.labels, 0), 0.5F);
    sketch_.prior =
        carried(sketch_.prior, -kCertainOdds) * (trust * (1 - kDoubtedPrior) + kDoubtedPrior);
    motion_ = carried(motion_, 0) * kMotionKept;
    shift_ = Point{weightedMean(flow.x, sketch_.labels), weightedMean(flow.y, sketch_.labels)} *
             view.step;
    weighMotion(flow, trust);
    refine(1);
}

bool Draft::finished() const
{
    return age_ >= kDraftSeconds || frames_ >= kMostFrames || result_.labels.empty();
}

Field Draft::subject() const
{
    return subjectOf(result_, scene_[0].size());
}

/// Adds how much likelier each pixel's motion is in the subject. Where all is still, that is nil.
void Draft::weighMotion(const Flow &flow, const Field &trust)
{
    const Field &labels = sketch_.labels;
    const Field background = 1.0F - labels;
    const Flow camera = fitCameraFlow(flow, background);
    const Field x = flow.x - camera.x;
    const Field y = flow.y - camera.y;
    const Field speed = length(x, y);
    const float scale = weightedMean(speed, labels) + kFlowNoise;
    const Bins bins = quantise(squash(x, scale), squash(y, scale), Field(x.size(), 0));
    const Field odds = ClassModel::of(bins, labels, background).logOdds(bins);
    addScaled(motion_, limit(odds, kMostMotionOdds) * trust, kMotionWeight);

    const float usual = weightedMean(speed, background / (speed + kFlowNoise));
    const float still = usual + kStillShare * scale;
    const Field moves = limit(logRatio(speed + kNoWeight, still), 1.0F);
    addScaled(motion_, (min(moves, 0.0F) * kStillWeight + max(moves, 0.0F) * kMovingWeight) * trust,
              kMostlyMoving(weightedMean(above(speed, still + usual), labels)));
}

void Draft::refine(int rounds)
{
    const Size size = sketch_.view.size;
    Field &labels = sketch_.labels;
    const Bins colours = quantiseColours(result_.picture);
    const Links contrast = contrastOf(result_.picture);
    const PermeabilityFilter pool(contrast, kPoolKernel, kPoolReach);
    const Field pooled = pool(Field(size, 1)) / kPooledShare;
    const auto capacity = [](const Field &link) {
        return (decay(link, kEdgeKernel) + kLeastEdge) * kSmoothness;
    };
    GridGraph graph{{}, capacity(contrast.right), capacity(contrast.down), {}};
    const Field inertia = (labels * 2.0F - 1.0F) * (frames_ > 0 ? kInertia : 0);

    for (int round = 0; round < rounds; ++round) {
        const Field colour = ClassModel::of(colours, labels, 1.0F - labels).logOdds(colours);
        const Field seen = limit(colour, kMostColourOdds) * kColourWeight + motion_;
        graph.unary = pool(seen) / pooled + seen * (1 - kPooledShare) + sketch_.prior + inertia;
        Field next = cut_.solve(graph);
        dropClutter(next, sketch_.prior);
        if (frames_ == 0 && !spans(sketch_.view.toScene(boundingBox(next)), sketch_.extent))
            sketch_.prior = sketch_.prior + kSpanStep;
        // Better the last guess than no subject at all.
        if (sum(next) > 0)
            labels = std::move(next);
    }
    result_.view = sketch_.view;
    result_.labels = sum(labels) > 0 ? labels : Field();
    result_.confidence = 1;
}

Field redraw(const BytePicture &scene, Sketch sketch, const Field &subject)
{
    const Viewport view = sketch.view;
    const Field stroked = above(max(sketch.prior, 0.0F - sketch.prior), kCertainOdds);
    const Draft draft(scene, std::move(sketch));
    const Field &drawn = draft.segmentation().labels;
    const Field labels = drawn.empty() ? Field(view.size, 0) : drawn;
    const Field before = above(sample(subject, view), 0.5F);
    const auto reached = [&](const Field &changed) {
        Field kept(view.size, 0);
        for (const Region &part : findRegions(changed))
            if (part.sumOf(stroked) > 0)
                part.paint(kept, 1);
        // A pixel's margin takes in the slivers that the coarser view does not show.
        return above(reframe(smooth(kept), view, Viewport::covering(subject.size(), 1), 0), 0.0F);
    };
    const Field open = max(reached(above(labels, before)), reached(above(before, labels)));
    return open * draft.subject() + (1.0F - open) * subject;
}

BytePlane extendMask(const BytePicture &scene, const BytePlane &mask, const Box &known)
{
    const Size size = scene[0].size();
    BytePlane extended = crop(mask, Box::of(size).moved(-known.left, -known.top));
    Field strokes(size, 0);
    paste(above(toField(mask), 127.0F) * 2.0F - 1.0F, known.left, known.top, strokes);
    // Only a subject that touches the edge of what is known can go on beyond it.
    const Field guess = above(toField(extended), 127.0F);
    std::optional<Sketch> sketch = sketchOpinion(guess, 0);
    if (!sketch || sum(guess) == dot(guess, strokes))
        return extended;
    sketch->labels = Field(sketch->view.size, 0); // the guess only sets the view
    sketch->obey(strokes);
    extended = toBytes(Draft(scene, std::move(*sketch)).subject() * 255.0F);
    paste(mask, known.left, known.top, extended);
    return extended;
}

Field subjectOf(const Segmentation &segmentation, Size scene)
{
    if (segmentation.labels.empty())
        return {scene, 0};
    return above(reframe(segmentation.labels, segmentation.view, Viewport::covering(scene, 1), 0),
                 0.5F);
}

} // namespace mrf
