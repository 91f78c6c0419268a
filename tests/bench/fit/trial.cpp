// SPDX-License-Identifier: MIT

#include "trial.h"

#include <stdexcept>

#include "adaptive/adaptive.h"
#include "image/arithmetic.h"
#include "image/reduce.h"
#include "matte/soft_edge.h"
#include "support/video.h"

namespace mrf::bench {
namespace {

constexpr size_t kLongestStretch = 200;
// After this many frames with J under this, tracking starts again from the truth: what follows a
// total failure teaches nothing.
constexpr int kPatience = 4;
constexpr float kFailed = 0.45F;
// A subject that shrinks below this share of its seed weighs no more for each pixel.
constexpr float kLeastArea = 0.3F;
// A smaller subject, in scene pixels, is no seed.
constexpr float kLeastSeed = 60;

std::vector<Frame> framesOf(const Clip &clip)
{
    std::vector<Frame> frames = readFrames(clip, clip.masks.size());
    if (!clip.hasTruth() || frames.size() != clip.masks.size())
        throw std::runtime_error(clip.name + " does not have a mask for every frame");
    return frames;
}

Field subjectIn(const BytePlane &truth, const Viewport &view)
{
    return above(sample(truth, view), float{kSubjectThreshold});
}

void step(Method &method, const BytePicture &scene, float seconds)
{
    method.carry(scene, seconds);
    method.weigh();
    method.cut();
    method.learn();
}

float overlap(const Segmentation &found, const BytePlane &truth, float area)
{
    if (found.labels.empty())
        return 0;
    const float pixel = found.view.step * found.view.step;
    const float both = dot(found.labels, subjectIn(truth, found.view)) * pixel;
    return both / (sum(found.labels) * pixel + area - both);
}

const Effort &effortFor(Speed speed)
{
    return effortOf({.speed = speed, .classic = {}});
}

Examples collectAt(const Effort &effort, const Clip &clip, const Weights &weights, unsigned seed)
{
    StoragePool pool;
    const StoragePool::Scope scope(pool);
    const std::vector<Frame> frames = framesOf(clip);
    const size_t length = std::min(frames.size(), kLongestStretch);
    const size_t first = seed * kLongestStretch % (frames.size() - length + 1);
    // Long clips have more to teach than short ones, but not in proportion.
    const float weight = std::sqrt(static_cast<float>(frames.size())) / static_cast<float>(length);

    ExampleCollector collector(seed);
    std::optional<Adaptive> method;
    float seedArea = 0;
    int failures = 0;
    for (size_t i = 0; i < length; ++i) {
        const size_t index = first + (seed % 2 == 0 ? i : length - 1 - i);
        const FrameView &frame = frames[index].view();
        const BytePicture scene = reduce(frame, sceneFactor(frame.size, effort.scenePixels));
        const BytePlane truth = resize(clip.mask(index), scene[0].size());
        const Field subject = subjectIn(truth, Viewport::covering(truth.size(), 1));
        const float area = sum(subject);
        if (method && failures < kPatience) {
            collector.expect(truth, std::max(area, kLeastArea * seedArea), weight);
            step(*method, scene, frames[index].seconds());
            const bool failed = area > kLeastArea * seedArea &&
                                overlap(method->segmentation(), truth, area) < kFailed;
            failures = failed ? failures + 1 : 0;
        } else if (area >= kLeastSeed) {
            method.emplace(Weighing{weights, &collector}).spend(effort);
            method->seed(scene, subject);
            seedArea = area;
            failures = 0;
        }
    }
    return collector.examples();
}

} // namespace

Examples collectExamples(const Clip &clip, const Weights &weights, unsigned seed)
{
    Examples examples = collectAt(effortFor(Speed::Balanced), clip, weights, seed);
    // The review is the second of its preset's sums. The others are fitted for the default.
    Examples reviewed = collectAt(effortFor(Speed::Best), clip, weights, seed);
    if (examples.size() > 1 && reviewed.size() > 2)
        examples.push_back(std::move(reviewed[1]));
    return examples;
}

std::vector<Scores> scoreWeights(const Clip &clip, std::span<const Weights> candidates, Speed speed)
{
    StoragePool pool;
    const StoragePool::Scope scope(pool);
    const std::vector<Frame> frames = framesOf(clip);
    std::vector<std::optional<Adaptive>> methods(candidates.size());
    std::vector<TiledAlpha> mattes(candidates.size());
    std::vector<ClipScorer> scorers(candidates.size());
    for (size_t index = 0; index < frames.size(); ++index) {
        const FrameView &frame = frames[index].view();
        const int factor = sceneFactor(frame.size, effortFor(speed).scenePixels);
        const BytePicture scene = reduce(frame, factor);
        const BytePlane truth = clip.mask(index);
        for (size_t i = 0; i < candidates.size(); ++i) {
            if (index == 0) {
                methods[i].emplace(Weighing{candidates[i]}).spend(effortFor(speed));
                methods[i]->seed(scene, subjectIn(truth, Viewport::covering(frame.size, factor)));
            } else {
                step(*methods[i], scene, frames[index].seconds());
            }
            const Segmentation &found = methods[i]->segmentation();
            mattes[i] = found.labels.empty()
                            ? TiledAlpha()
                            : softMatte(frame, factor, found, std::move(mattes[i]));
            scorers[i].add(mattes[i].alpha, truth);
        }
    }
    std::vector<Scores> scores(scorers.size());
    std::ranges::transform(scorers, scores.begin(), &ClipScorer::scores);
    return scores;
}

} // namespace mrf::bench
