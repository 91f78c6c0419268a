// SPDX-License-Identifier: MIT

#include "trial.h"

#include <deque>
#include <stdexcept>

#include "propagate/adaptive/adaptive_propagator.h"
#include "support/video.h"
#include "tracker.h"

namespace mrf::bench {
namespace {

constexpr size_t kMaxRunFrames = 200;
// After this many frames with an IoU under this, tracking starts again from the ground truth, since
// the frames after a total failure are useless for training.
constexpr int kPatience = 4;
constexpr float kFailedIou = 0.45F;
// The pixels of a subject that shrinks below this fraction of its seed gain no more weight.
constexpr float kMinArea = 0.3F;
// A subject of fewer working pixels is not used as a seed.
constexpr float kMinSeed = 60;

std::vector<Frame> framesOf(const Clip &clip)
{
    std::vector<Frame> frames = readFrames(clip, clip.masks.size());
    if (!clip.hasTruth() || frames.size() != clip.masks.size())
        throw std::runtime_error(clip.name + " does not have a mask for every frame");
    return frames;
}

PlaneF binary(const PlaneU8 &alpha)
{
    return greater(toFloats(alpha), float{kSubjectThreshold});
}

float iou(const PlaneU8 &alpha, const PlaneF &truth)
{
    if (alpha.empty())
        return 0;
    const PlaneF found = binary(resize(alpha, truth.size()));
    return weightedMean(found * truth, max(found, truth));
}

Tracker::PropagatorFactory factoryFor(const Weights &weights, TermObserver *observer = nullptr)
{
    return [=](const Settings & /*settings*/) {
        return std::make_unique<AdaptivePropagator>(UnaryWeights{weights, observer});
    };
}

Examples collectAt(Speed speed, const Clip &clip, const Weights &weights, unsigned seed)
{
    const std::vector<Frame> frames = framesOf(clip);
    const size_t length = std::min(frames.size(), kMaxRunFrames);
    const size_t first = seed * kMaxRunFrames % (frames.size() - length + 1);
    // A long clip counts for more than a short one, but not in proportion to its length.
    const float weight = std::sqrt(static_cast<float>(frames.size())) / static_cast<float>(length);

    ExampleCollector collector(seed);
    const Settings settings{.speed = speed, .classic = {}};
    Tracker tracker(factoryFor(weights, &collector));
    tracker.configure(settings);
    float seedArea = 0;
    int failures = kPatience;
    for (size_t i = 0; i < length; ++i) {
        const size_t index = first + (seed % 2 == 0 ? i : length - 1 - i);
        const FrameView &frame = frames[index].view();
        const int factor = workingFactor(frame.size, presetOf(settings).workingPixels);
        const PlaneU8 mask = clip.mask(index);
        const PlaneU8 truth =
            resize(mask, Roi::covering(frame.size, static_cast<float>(factor)).size);
        const PlaneF subject = binary(truth);
        const float area = sum(subject);
        if (failures < kPatience) {
            collector.expect(truth, std::max(area, kMinArea * seedArea), weight);
            const Matte &matte = tracker.process(frame, frames[index].seconds());
            const bool failed =
                area > kMinArea * seedArea && iou(matte.alpha, subject) < kFailedIou;
            failures = failed ? failures + 1 : 0;
        } else if (area >= kMinSeed) {
            tracker.process(frame, frames[index].seconds(), {.mask = mask, .reset = true});
            seedArea = area;
            failures = 0;
        }
    }
    return collector.examples();
}

} // namespace

Examples collectExamples(const Clip &clip, const Weights &weights, unsigned seed)
{
    Examples examples = collectAt(Speed::Balanced, clip, weights, seed);
    // The refiner's sum is the second of its preset. The others are fitted for the default preset.
    Examples refined = collectAt(Speed::Best, clip, weights, seed);
    if (examples.size() > 1 && refined.size() > 2)
        examples.push_back(std::move(refined[1]));
    return examples;
}

std::vector<Scores> scoreWeights(const Clip &clip, std::span<const Weights> candidates, Speed speed)
{
    const std::vector<Frame> frames = framesOf(clip);
    std::deque<Tracker> trackers;
    for (const Weights &weights : candidates)
        trackers.emplace_back(factoryFor(weights)).configure({.speed = speed, .classic = {}});
    std::vector<ClipScorer> scorers(candidates.size());
    for (size_t index = 0; index < frames.size(); ++index) {
        const Frame &frame = frames[index];
        const PlaneU8 truth = clip.mask(index);
        const SeedInput seed{.mask = index == 0 ? truth : PlaneU8()};
        for (size_t i = 0; i < candidates.size(); ++i)
            scorers[i].add(trackers[i].process(frame.view(), frame.seconds(), seed).alpha, truth);
    }
    std::vector<Scores> scores(scorers.size());
    std::ranges::transform(scorers, scores.begin(), &ClipScorer::scores);
    return scores;
}

} // namespace mrf::bench
