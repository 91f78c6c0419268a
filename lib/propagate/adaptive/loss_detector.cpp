// SPDX-License-Identifier: MIT

#include "propagate/adaptive/loss_detector.h"

#include "base/ramp.h"
#include "image/arithmetic.h"
#include "propagate/adaptive/frame_alignment.h"
#include "propagate/adaptive/structure_match.h"

namespace mrf {
namespace {

// Of the similarity of the labels' colours to the subject's.
constexpr Ramp kConfidence{0.35F, 0.9F};
constexpr Ramp kLearning{0.5F, 0.7F};
// A shot change is a fall of the similarity, in one frame, to the first fraction; or to the second,
// while the correlation of fine structure is this low and this far below its running mean. For a
// subject that leaps or beats its wings, the correlation is low anyway, and falls by up to 0.36.
constexpr float kSevereDrop = 0.4F;
constexpr float kMildDrop = 0.88F;
constexpr float kLowContinuity = 0.23F;
constexpr float kContinuityDrop = 0.45F;
constexpr float kContinuitySeconds = 0.1F;
// Below the first mean flow confidence the light may have changed. Below the second, either the
// light or the shot has.
constexpr float kSuspectConfidence = 0.3F;
constexpr float kBrokenConfidence = 0.18F;
// The typical area adapts quickly to a subject that approaches, and slowly to one that leaves.
constexpr float kGrowthSeconds = 0.5F;
constexpr float kShrinkSeconds = 5;
// Learning slows as the visible area falls, or the models would keep only the last colours in view.
constexpr Ramp kVisibility{0.1F, 0.6F};
constexpr float kOccluded = 0.7F;
constexpr float kRemnant = 0.35F;

} // namespace

void LossDetector::init(const RoiFeatures &features, const PlaneF &labels, Size working)
{
    measure(features, labels, working);
    typicalArea_ = area_;
    continuity_ = 1;
}

bool LossDetector::coloursJumped(const FrameContext &frame)
{
    const float continuity = continuityOf(frame);
    const bool broken = continuity < std::min(kLowContinuity, continuity_ - kContinuityDrop);
    continuity_ += learningRate(frame.seconds, kContinuitySeconds) * (continuity - continuity_);
    return colours_.similarityOf(frame.colours, frame.warpedMask) <
           (broken ? kMildDrop : kSevereDrop) * similarity_;
}

LossDetector::Continuity LossDetector::checkContinuity(const FrameContext &frame)
{
    const bool jumped = coloursJumped(frame);
    const float confidence = sum(frame.flowConfidence) / static_cast<float>(frame.view.size.area());
    if (!jumped && confidence > kSuspectConfidence)
        return {};
    auto match = matchByStructure(frame.picture, frame.previousPicture, frame.previousMask);
    if (match && match->relit)
        return {.relit = std::move(match->labels)};
    return {.broken = jumped || (!match && confidence < kBrokenConfidence)};
}

void LossDetector::measure(const RoiFeatures &features, const PlaneF &labels, Size working)
{
    area_ =
        sum(labels) * features.view.step * features.view.step / static_cast<float>(working.area());
    similarity_ = colours_.similarityOf(features.colours, labels);
}

std::optional<LostReason> LossDetector::lostReason() const
{
    if (area_ == 0)
        return LostReason::EmptyMask;
    if (area_ > typicalArea_ + kMaxAreaGrowth)
        return LostReason::AreaGrowth;
    // A larger part may only have turned, or come into another light.
    if (area_ < kRemnant * typicalArea_ && confidence() == 0)
        return LostReason::AppearanceMismatch;
    return std::nullopt;
}

float LossDetector::confidence() const
{
    return kConfidence(similarity_);
}

float LossDetector::learningRateScale() const
{
    return kLearning(similarity_) * kVisibility(visibleFraction());
}

bool LossDetector::isOccluded() const
{
    return area_ < kOccluded * typicalArea_;
}

float LossDetector::hiddenLength(Size working) const
{
    const auto pixels = static_cast<float>(working.area());
    return isOccluded() ? std::sqrt(typicalArea_ * pixels) - std::sqrt(area_ * pixels) : 0;
}

void LossDetector::update(float seconds)
{
    const float memory = area_ > typicalArea_ ? kGrowthSeconds : kShrinkSeconds;
    typicalArea_ += learningRate(seconds * kLearning(similarity_), memory) * (area_ - typicalArea_);
}

} // namespace mrf
