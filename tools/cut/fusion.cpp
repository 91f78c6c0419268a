// SPDX-License-Identifier: MIT

#include "cut/fusion.h"

#include "image/arithmetic.h"

namespace mrf::tools::cut {
namespace {

// The error of a pass that arrives exactly at the next mark.
constexpr float kLeastError = 0.02F;
// The risk of a frame, beside its change of area: always, and for a confidence of 0.
constexpr float kBaseRisk = 0.02F;
constexpr float kDoubtRisk = 0.1F;
// If both passes go wrong, the error that is spread over their frames is under half its true size.
constexpr float kErrorDoubt = 1.4F;

float riskOf(const Pass::Result &before, const Pass::Result &now)
{
    const float change = std::abs(std::log((now.area + 1) / (before.area + 1)));
    return kBaseRisk + kDoubtRisk * (1 - now.confidence) + std::min(change, 1.0F);
}

/// The error that a pass has on arrival, spread over its frames by where it probably arose. The
/// result is in the order of the pass, and starts with the 0 of its own mark.
std::vector<float> errorsOf(const Pass &pass, int from, int to, float overlap)
{
    const int step = to > from ? 1 : -1;
    std::vector<float> errors{0};
    for (int frame = from + step; frame != to; frame += step)
        errors.push_back(errors.back() + riskOf(pass[frame - step], pass[frame]));
    errors.push_back(errors.back() + kBaseRisk);
    const float scale = (1 - overlap + kLeastError) / errors.back();
    for (float &error : errors)
        error *= scale;
    return errors;
}

} // namespace

Fusion::Fusion(Spool &spool, Span span, Size working)
    : span_(span), forward_(spool, span, working), backward_(spool, span, working),
      weights_(span.count()), errors_(span.count())
{
}

void Fusion::weigh(Span between, float forwardOverlap, float backwardOverlap)
{
    const std::vector<float> ahead =
        errorsOf(forward_, between.first, between.last, forwardOverlap);
    const std::vector<float> behind =
        errorsOf(backward_, between.last, between.first, backwardOverlap);
    for (int frame = between.first; frame <= between.last; ++frame) {
        // Inverse-variance weighting.
        const float forward = std::pow(ahead[frame - between.first], 2.0F);
        const float backward = std::pow(behind[between.last - frame], 2.0F);
        weights_[frame - span_.first] = forward / (forward + backward);
        errors_[frame - span_.first] = std::sqrt(forward * backward / (forward + backward));
    }
}

void Fusion::crossFade(Span span)
{
    for (int frame = span.first; frame <= span.last; ++frame) {
        // The backward pass leads at the start, and the forward one at the end.
        const float late =
            static_cast<float>(frame - span.first + 1) / static_cast<float>(span.count() + 1);
        weights_[frame - span_.first] = 1 - late;
    }
}

float Fusion::backwardWeight(int frame) const
{
    if (!forward_[frame].isTracked || !backward_[frame].isTracked)
        return backward_[frame].isTracked ? 1 : 0;
    const float forward = forward_[frame].confidence;
    const float backward = backward_[frame].confidence;
    return weights_[frame - span_.first].value_or(backward / (forward + backward + kNoWeight));
}

PlaneF Fusion::coverage(int frame) const
{
    const float weight = backwardWeight(frame);
    if (weight == 0 || weight == 1)
        return (weight == 0 ? forward_ : backward_).coverage(frame);
    return forward_.coverage(frame) * (1 - weight) + backward_.coverage(frame) * weight;
}

float Fusion::confidence(int frame) const
{
    const float weight = backwardWeight(frame);
    const float own =
        std::min(std::lerp(forward_[frame].confidence, backward_[frame].confidence, weight),
                 1 - kErrorDoubt * errors_[frame - span_.first]);
    if (weight == 0 || weight == 1)
        return own;
    // Where the passes differ and weigh about the same, either may be the wrong one.
    const float difference = 1 - overlapOf(forward_.coverage(frame), backward_.coverage(frame));
    return own * (1 - 2 * std::min(weight, 1 - weight) * difference);
}

} // namespace mrf::tools::cut
