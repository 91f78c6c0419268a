// SPDX-License-Identifier: MIT

#include "cut/box_refinement.h"

#include "base/ramp.h"
#include "cut/progress.h"
#include "flow/dis_flow.h"
#include "image/filters.h"
#include "image/samples.h"

namespace mrf::tools::cut {
namespace {

// The frames that are compared with the marked one, to either side.
constexpr std::array kBaselines{1, 3, 6};
// The flow this many pixels outside the box is the background's.
constexpr int kOutside = 5;
// A pixel is still below this many pixels of flow, plus this much of the movers' flow.
constexpr float kFlowNoise = 0.4F;
constexpr float kStillFraction = 0.3F;
constexpr float kConfidenceKernel = 30;
constexpr float kMotionWeight = 1;
// A still part says nothing unless this much of the box moves.
constexpr Ramp kMostlyMoving{0.15F, 0.35F};

/// A round trip takes every `stride`th frame. It starts from the box, or from its cut with motion.
struct Trip {
    int stride;
    bool fromBox;
};

constexpr std::array kTrips{Trip{1, false}, Trip{-3, false}, Trip{-1, true}, Trip{3, true}};
constexpr int kTripSteps = 8;
constexpr float kStepSeconds = 0.04F;
// The share of the votes that makes a pixel subject, and their weight beside the model's logits.
constexpr float kMajority = 0.38F;
constexpr float kVoteLogit = 3;

/// How far each pixel's flow is from that of the background beside the box, in its row or column.
PlaneF residualOf(const Flow &flow, const Box &box)
{
    const Box around = box.grown(kOutside);
    const Size size = flow.x.size();
    PlaneF residual(size, 0);
    for (int y = box.top; y < box.bottom; ++y) {
        for (int x = box.left; x < box.right; ++x) {
            float least = INFINITY;
            const auto compare = [&](int column, int row) {
                if (column >= 0 && column < size.width && row >= 0 && row < size.height)
                    least = std::min(least, (flow.at(x, y) - flow.at(column, row)).length());
            };
            compare(around.left, y);
            compare(around.right, y);
            compare(x, around.top);
            compare(x, around.bottom);
            residual.at(x, y) = std::isfinite(least) ? least : 0;
        }
    }
    return residual;
}

/// Positive for what moves apart from the background, and negative for what moves with it.
PlaneF motionLogits(const Image3U8 &marked, const Image3U8 &other, const SeedPrior &prior)
{
    const Pyramid from = buildPyramid(cropResize(marked, prior.view));
    const Pyramid to = buildPyramid(cropResize(other, prior.view));
    const Flow flow = estimateFlow(from, to, std::array{Point{}});
    const PlaneF confidence =
        expNeg(blur3x3(colourDistance(from[0], Warp(flow)(to[0]))), kConfidenceKernel);
    const PlaneF residual = residualOf(flow, boundingBox(prior.labels));
    const float still =
        kFlowNoise + kStillFraction * weightedMean(residual, prior.labels * residual);
    const float moving = weightedMean(greater(residual, still), prior.labels * confidence);
    return clampAbs(logRatio(residual + kNoWeight, still), 1.0F) * confidence * prior.labels *
           kMostlyMoving(moving);
}

/// `box` and the result are in working pixels.
PlaneF cutWithMotion(const Box &box, int frame, const Proxy &proxy)
{
    const auto working = [&](int number) {
        return downscale(viewOf(proxy.image(number), {}), proxy.factor());
    };
    const Image3U8 marked = working(frame);
    std::optional<SeedPrior> prior = priorFromBox(marked, box);
    if (!prior)
        return {proxy.workingSize(), 0};
    const Span shot = proxy.shotOf(frame);
    for (const int baseline : kBaselines)
        for (const int other : {frame - baseline, frame + baseline})
            if (shot.contains(other))
                addScaled(prior->prior, motionLogits(marked, working(other), *prior),
                          kMotionWeight);
    return GrabCutInitializer(marked, std::move(*prior)).subject();
}

/// Tracked away and back, a mask loses what does not stay with the subject, and gains what does.
/// The result is empty if there is no room for that, or if the subject is lost.
PlaneF roundTrip(SeedInput seed, int frame, int stride, const Proxy &proxy, const Models &models)
{
    const Span shot = proxy.shotOf(frame);
    const int steps =
        std::min(kTripSteps, ((stride > 0 ? shot.last : shot.first) - frame) / stride);
    if (steps == 0)
        return {};
    Tracker tracker;
    tracker.configure(models.settings(1));
    for (int step = -steps; step <= steps; ++step, checkNotCancelled())
        tracker.process(viewOf(proxy.image(frame + stride * (steps - std::abs(step))), {}),
                        kStepSeconds, std::exchange(seed, {}));
    const Matte &matte = *tracker.mattes()[0];
    return matte.alpha.empty() ? PlaneF() : proxy.coverageOf(matte.alpha);
}

} // namespace

PlaneF refineBox(const Box &box, int frame, const Proxy &proxy, const Models &models,
                 bool errsLarge)
{
    const Box inWorking = downscaledBox(box, proxy.factor()).within(Box::of(proxy.workingSize()));
    PlaneF votes = cutWithMotion(inWorking, frame, proxy);
    const SeedInput cut{.evidence = toBytes(votes * 255.0F)};
    float voters = 1;
    for (const auto [stride, fromBox] : kTrips) {
        if (const PlaneF vote =
                roundTrip(fromBox ? SeedInput{.box = box} : cut, frame, stride, proxy, models);
            !vote.empty()) {
            votes = std::move(votes) + vote;
            ++voters;
        }
    }
    PlaneF logits = (std::move(votes) / voters - kMajority) * kVoteLogit;
    if (const PlaneF model = models.logitsOfBox(proxy.image(frame), proxy.factor(), inWorking);
        !model.empty())
        logits = errsLarge ? max(std::move(logits), model) : std::move(logits) + model;
    PlaneF labels(logits.size(), 0);
    paste(greater(crop(logits, inWorking), 0.0F), inWorking.left, inWorking.top, labels);
    return labels;
}

} // namespace mrf::tools::cut
