// SPDX-License-Identifier: MIT

#include "seed/grabcut_initializer.h"

#include "base/ramp.h"
#include "flow/camera_motion.h"
#include "flow/dis_flow.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/fg_bg_histogram.h"
#include "image/filters.h"
#include "image/search_region.h"
#include "mrf/permeability.h"

namespace mrf {
namespace {

// Long enough for most subjects to move, and short enough not to need a real tracker.
constexpr float kInitializationSeconds = 0.12F;
constexpr int kMaxFrames = 12;
// GrabCut iterations on the first frame. Later frames start from good labels, and get one.
constexpr int kFirstRounds = 3;

// The weight and the limit of the colour logit, so that a rare colour cannot override a stroke.
constexpr float kColourWeight = 0.7F;
constexpr float kMaxColourLogit = 4;
// Edge-aware smoothing of the logits: the filter's kernel in colour distance, its reach in pixels,
// and its weight against each pixel's own logit. It also makes the cut faster.
constexpr float kPoolKernel = 20;
constexpr float kPoolReach = 6;
constexpr float kPooledFraction = 0.6F;
// An edge costs kSmoothness * (kMinEdge + exp(-contrast / kEdgeKernel)).
constexpr float kSmoothness = 1.8F;
constexpr float kMinEdge = 0.1F;
constexpr float kEdgeKernel = 15;

// If the labels span less than this fraction of their box's width or height, they have shrunk too
// far, and the prior logit is raised by a step.
constexpr float kMinSpan = 0.75F;
constexpr float kSpanStep = 0.5F;
// A component below this fraction of the largest one's area is dropped, unless its prior exceeds
// this logit somewhere.
constexpr float kMinComponentFraction = 0.15F;
constexpr float kMarkedLogit = kCertainLogit / 3;

// The weight of each frame's motion logits, and the fraction of the earlier ones that is kept.
constexpr float kMotionWeight = 0.4F;
constexpr float kMotionKept = 0.75F;
constexpr float kMaxMotionLogit = 3;
// Flow is binned on a scale of the subject's own speed plus this many pixels of noise.
constexpr float kFlowNoise = 0.5F;
// Errors in the labels reinforce themselves through the flow histograms. So a static pixel is also
// penalised directly, with this weight, to the extent that most of the subject moves.
constexpr float kStillWeight = 2.2F;
constexpr float kStillFraction = 0.3F;
constexpr float kMovingWeight = 0.3F;
constexpr Ramp kMostlyMoving{0.15F, 0.45F};
// The colour distance at which the confidence of a match falls to 1/e.
constexpr float kConfidenceKernel = 30;
// The logit that the previous frame's labels add.
constexpr float kInertia = 0.3F;
// The fraction of the prior that is kept at zero flow confidence, where a pixel may be disoccluded.
constexpr float kUnmatchedPrior = 0.7F;

void dropSmallComponents(PlaneF &labels, const PlaneF &prior)
{
    const std::vector<Blob> blobs = connectedComponents(labels);
    const PlaneF marked = greater(prior, kMarkedLogit);
    int largest = 0;
    for (const Blob &blob : blobs)
        largest = std::max(largest, blob.area);
    for (const Blob &blob : blobs)
        if (blob.area < kMinComponentFraction * largest && blob.sumOf(marked) == 0)
            blob.paint(labels, 0);
}

bool spans(const Box &box, const Box &extent)
{
    return box.width() >= kMinSpan * extent.width() && box.height() >= kMinSpan * extent.height();
}

} // namespace

GrabCutInitializer::GrabCutInitializer(const Image3U8 &working, SeedPrior seedPrior)
    : working_(working), seedPrior_(std::move(seedPrior)), motion_(seedPrior_.view.size, 0)
{
    result_.picture = cropResize(working_, seedPrior_.view);
    refine(kFirstRounds);
}

void GrabCutInitializer::advance(const Image3U8 &working, float seconds)
{
    age_ += seconds;
    ++frames_;
    const Roi last = seedPrior_.view;
    const Box box = last.toParent(boundingBox(seedPrior_.labels));
    const Roi view =
        chooseSearchRegion(box, shift_.length(), working[0].size(), {}, {last, last}).fine;
    result_.picture = cropResize(working, view);
    const Pyramid before = buildPyramid(cropResize(std::exchange(working_, working), view));
    const std::array hints{shift_ / view.step, Point{}};
    const Flow flow = estimateFlow(buildPyramid(result_.picture), before, hints);
    const Warp warp(flow);
    const auto warped = [&](const PlaneF &plane, float outside) {
        return warp(resampleRoi(plane, last, view, outside));
    };
    const PlaneF confidence =
        expNeg(blur3x3(colourDistance(result_.picture, warp(before[0]))), kConfidenceKernel);

    seedPrior_.view = view;
    seedPrior_.labels = greater(warped(seedPrior_.labels, 0), 0.5F);
    seedPrior_.prior = warped(seedPrior_.prior, -kCertainLogit) *
                       (confidence * (1 - kUnmatchedPrior) + kUnmatchedPrior);
    motion_ = warped(motion_, 0) * kMotionKept;
    shift_ =
        Point{weightedMean(flow.x, seedPrior_.labels), weightedMean(flow.y, seedPrior_.labels)} *
        view.step;
    addMotionLogits(flow, confidence);
    refine(1);
}

bool GrabCutInitializer::finished() const
{
    return age_ >= kInitializationSeconds || frames_ >= kMaxFrames || result_.labels.empty();
}

PlaneF GrabCutInitializer::subject() const
{
    return maskOf(result_, working_[0].size());
}

/// Adds the log-likelihood ratio of each pixel's motion, which is zero if nothing moves.
void GrabCutInitializer::addMotionLogits(const Flow &flow, const PlaneF &confidence)
{
    const PlaneF &labels = seedPrior_.labels;
    const PlaneF background = 1.0F - labels;
    const Flow camera = fitCameraFlow(flow, background);
    const PlaneF x = flow.x - camera.x;
    const PlaneF y = flow.y - camera.y;
    const PlaneF speed = length(x, y);
    const float scale = weightedMean(speed, labels) + kFlowNoise;
    const Bins bins = quantise(softsign(x, scale), softsign(y, scale), PlaneF(x.size(), 0));
    const PlaneF logits = FgBgHistogram::of(bins, labels, background).logits(bins);
    addScaled(motion_, clampAbs(logits, kMaxMotionLogit) * confidence, kMotionWeight);

    const float backgroundSpeed = weightedMean(speed, background / (speed + kFlowNoise));
    const float still = backgroundSpeed + kStillFraction * scale;
    const PlaneF moves = clampAbs(logRatio(speed + kNoWeight, still), 1.0F);
    addScaled(motion_,
              (min(moves, 0.0F) * kStillWeight + max(moves, 0.0F) * kMovingWeight) * confidence,
              kMostlyMoving(weightedMean(greater(speed, still + backgroundSpeed), labels)));
}

void GrabCutInitializer::refine(int rounds)
{
    const Size size = seedPrior_.view.size;
    PlaneF &labels = seedPrior_.labels;
    const Bins colours = quantiseColours(result_.picture);
    const EdgeWeights contrast = contrastOf(result_.picture);
    const PermeabilityFilter pool(contrast, kPoolKernel, kPoolReach);
    const PlaneF pooled = pool(PlaneF(size, 1)) / kPooledFraction;
    const auto capacity = [](const PlaneF &difference) {
        return (expNeg(difference, kEdgeKernel) + kMinEdge) * kSmoothness;
    };
    GridGraph graph{{}, capacity(contrast.right), capacity(contrast.down), {}};
    const PlaneF inertia = (labels * 2.0F - 1.0F) * (frames_ > 0 ? kInertia : 0);

    for (int round = 0; round < rounds; ++round) {
        const PlaneF colour = FgBgHistogram::of(colours, labels, 1.0F - labels).logits(colours);
        const PlaneF logits = clampAbs(colour, kMaxColourLogit) * kColourWeight + motion_;
        graph.unary =
            pool(logits) / pooled + logits * (1 - kPooledFraction) + seedPrior_.prior + inertia;
        PlaneF next = cut_.solve(graph);
        dropSmallComponents(next, seedPrior_.prior);
        if (frames_ == 0 && !spans(seedPrior_.view.toParent(boundingBox(next)), seedPrior_.extent))
            seedPrior_.prior = seedPrior_.prior + kSpanStep;
        // Keep the previous labels if the cut is empty.
        if (sum(next) > 0)
            labels = std::move(next);
    }
    result_.view = seedPrior_.view;
    result_.labels = sum(labels) > 0 ? labels : PlaneF();
    result_.confidence = kEstimateQuality;
}

PlaneF applyCorrection(const Image3U8 &working, SeedPrior seedPrior, const PlaneF &subject)
{
    const Roi view = seedPrior.view;
    const PlaneF stroked = greater(max(seedPrior.prior, 0.0F - seedPrior.prior), kCertainLogit);
    const GrabCutInitializer grabCut(working, std::move(seedPrior));
    const PlaneF &solved = grabCut.segmentation().labels;
    const PlaneF labels = solved.empty() ? PlaneF(view.size, 0) : solved;
    const PlaneF before = greater(cropResize(subject, view), 0.5F);
    const auto reached = [&](const PlaneF &changed) {
        PlaneF kept(view.size, 0);
        for (const Blob &blob : connectedComponents(changed))
            if (blob.sumOf(stroked) > 0)
                blob.paint(kept, 1);
        // A margin of one pixel includes the slivers that the coarser ROI does not show.
        return greater(resampleRoi(blur3x3(kept), view, Roi::covering(subject.size(), 1), 0), 0.0F);
    };
    const PlaneF editable = max(reached(greater(labels, before)), reached(greater(before, labels)));
    return editable * grabCut.subject() + (1.0F - editable) * subject;
}

} // namespace mrf
