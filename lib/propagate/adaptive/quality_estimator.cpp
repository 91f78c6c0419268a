// SPDX-License-Identifier: MIT

#include "propagate/adaptive/quality_estimator.h"

#include <stdexcept>

#include "image/arithmetic.h"
#include "image/filters.h"
#include "network/mobile_layers.h"

namespace mrf {
namespace {

constexpr float kMaxDeviations = 4;
constexpr float kMeanSeconds = 1;
constexpr float kSlowSeconds = 0.25F;
// Training has few longer clips, so a track counts as no older than this.
constexpr float kMaxSeconds = 2;

float logOf(float fraction)
{
    return std::log(fraction + 1e-3F);
}

float logistic(std::span<const float> features)
{
    const std::span<const float> values = qualityWeights().values;
    const size_t count = features.size();
    if (values.size() != 3 * count + 1)
        throw std::logic_error("the weights of the quality estimate are for other terms");
    float logit = values.back();
    for (size_t i = 0; i < count; ++i)
        logit += values[2 * count + i] * std::clamp((features[i] - values[i]) * values[count + i],
                                                    -kMaxDeviations, kMaxDeviations);
    return 1 / (1 + std::exp(-logit));
}

} // namespace

bool QualityEstimator::advance(float seconds, bool isSlow)
{
    sinceUpdate_ += seconds;
    return !isSlow || features_.empty() || sinceUpdate_ >= kSlowSeconds;
}

void QualityEstimator::update(Evidence evidence)
{
    const FrameContext &frame = evidence.frame;
    const PlaneF &labels = evidence.labels;
    const float area = sum(labels) + 1;
    const float pixels = area * frame.view.step * frame.view.step;
    firstArea_ = firstArea_ > 0 ? firstArea_ : pixels;
    const float elapsed = std::exchange(sinceUpdate_, 0.0F);
    seconds_ += elapsed;
    const PlaneF doubt = absDifference(sigmoid(evidence.logits), labels);
    const PlaneF blurred = blur3x3(labels);
    const PlaneF boundary = absDifference(blurred, labels);
    const PlaneF offBoundary = greater(1e-3F, boundary);
    const float inside = dot(doubt, labels);
    const float growth = std::log(pixels / firstArea_);

    std::vector<float> now = std::move(evidence.termMeans);
    now.insert(now.end(),
               {logOf(inside / area), logOf((sum(doubt) - inside) / area),
                logOf(dot(doubt, offBoundary) / area), logOf(sum(boundary) / area),
                logOf(sum(absDifference(labels, frame.warpedMask)) / area),
                logOf(dot(evidence.distractors, blurred) / area),
                logOf(sum(evidence.distractors) / area), logOf(1 - evidence.loss.confidence()),
                logOf(evidence.loss.visibleFraction()), growth, std::abs(growth), std::log(area),
                std::min(seconds_, kMaxSeconds)});
    const size_t count = now.size();
    features_.resize(2 * count);
    const float rate =
        std::max(learningRate(elapsed, kMeanSeconds), seconds_ > 0 ? elapsed / seconds_ : 1);
    for (size_t i = 0; i < count; ++i) {
        features_[i] = now[i];
        features_[count + i] += rate * (now[i] - features_[count + i]);
    }
    estimate_ = logistic(features_);
}

} // namespace mrf
