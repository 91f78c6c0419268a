// SPDX-License-Identifier: MIT

#include "propagate/adaptive/reidentifier.h"

#include "base/ramp.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/filters.h"
#include "propagate/adaptive/component_filter.h"

namespace mrf {
namespace {

// Likeness is the Bhattacharyya coefficient of some pixels' colours and the subject's.
constexpr Ramp kConfidence{0.35F, 0.9F};
constexpr Ramp kLearning{0.5F, 0.7F};
// The likeness at which a figure is taken for the subject. One that was picked out by its colours
// has an easier test than one that stands before the plate, and needs more.
constexpr float kSameColoured = 0.78F;
constexpr float kSameBlob = 0.68F;
// The likeness of colours from which a figure that somebody else found is the subject, and the
// share of it that must stand before the plate, where that is known.
constexpr float kRecognised = 0.6F;
constexpr float kMinOccupied = 0.4F;
// The subject has vanished if in one frame its likeness falls to the first share; or to the
// second, while the match of its fine structure is this poor and this far below what is usual.
constexpr float kUtterFall = 0.4F;
constexpr float kSuddenFall = 0.88F;
constexpr float kBrokenStructure = 0.23F;
constexpr float kStructureFall = 0.22F;
constexpr float kStructureSeconds = 0.1F;
// Labels that take this much more of the scene than the subject usually does are a flood.
constexpr float kFlood = 0.45F;
// The usual area keeps up with a subject who comes closer, but not with one who leaves.
constexpr float kGrowthSeconds = 0.5F;
constexpr float kShrinkSeconds = 5;
// The remains of a subject that is leaving would teach the cues only its last colours.
constexpr Ramp kWholeness{0.1F, 0.6F};

constexpr float kSearchPixels = 20000;
// A candidate pixel has at least these log odds by its colour; and no pixel has more say than this.
constexpr float kCandidateLogit = 0.7F;
constexpr float kMaxWeight = 2;
// The least share of its usual area at which the subject is recognised.
constexpr float kMinShowing = 0.04F;
// Only the largest few figures are worth a histogram.
constexpr size_t kCandidates = 4;

/// 1 where somebody may be: by the plate where it is known, else by colour.
PlaneF candidatePixels(const RoiFeatures &features, const FgBgHistogram &memory)
{
    PlaneF logits = clampAbs(memory.logits(features.colours) - kCandidateLogit, kMaxWeight);
    if (!features.plate.empty())
        logits = logits * (1.0F - features.plate.weight) +
                 (features.plate.foreground * 2.0F - features.plate.weight) * kMaxWeight;
    return greater(blur3x3(logits), 0.0F);
}

} // namespace

void Reidentifier::init(const RoiFeatures &features, const PlaneF &labels, Size working)
{
    checkLoss(features, labels, working);
    area_ = lastArea_;
    seededParts_ = parts_;
    continuity_ = 1;
}

float Reidentifier::similarityOf(const RoiFeatures &features, const PlaneF &pixels) const
{
    return similarity(densityOf(features.colours, pixels), colours_.memory().subject);
}

bool Reidentifier::sceneChanged(const FrameContext &frame, float continuity)
{
    const bool broken = continuity < std::min(kBrokenStructure, continuity_ - kStructureFall);
    continuity_ += learningRate(frame.seconds, kStructureSeconds) * (continuity - continuity_);
    return similarityOf(frame, frame.warpedMask) <
           (broken ? kSuddenFall : kUtterFall) * similarity_;
}

std::optional<LostReason> Reidentifier::checkLoss(const RoiFeatures &features, const PlaneF &labels,
                                                  Size working)
{
    lastArea_ =
        sum(labels) * features.view.step * features.view.step / static_cast<float>(working.area());
    similarity_ = similarityOf(features, labels);
    parts_ = countComponents(labels);
    if (lastArea_ == 0)
        return LostReason::EmptyMask;
    if (lastArea_ > area_ + kFlood)
        return LostReason::AreaGrowth;
    if (confidence() == 0)
        return LostReason::AppearanceMismatch;
    return std::nullopt;
}

float Reidentifier::confidence() const
{
    return kConfidence(similarity_);
}

ReidResult Reidentifier::reidentify(const RoiFeatures &features, const PlaneF &blob) const
{
    if (!features.plate.empty() &&
        dot(features.plate.foreground, blob) < kMinOccupied * dot(features.plate.weight, blob))
        return ReidResult::Background;
    return similarityOf(features, blob) > kRecognised ? ReidResult::Subject
                                                      : ReidResult::Distractor;
}

float Reidentifier::learningRateScale() const
{
    return kLearning(similarity_) * kWholeness(lastArea_ / area_);
}

void Reidentifier::update(float seconds)
{
    const float memory = lastArea_ > area_ ? kGrowthSeconds : kShrinkSeconds;
    area_ += learningRate(seconds * kLearning(similarity_), memory) * (lastArea_ - area_);
}

Roi Reidentifier::searchView(Size working)
{
    return Roi::covering(working,
                         std::ceil(std::sqrt(static_cast<float>(working.area()) / kSearchPixels)));
}

std::optional<PlaneF> Reidentifier::find(const RoiFeatures &features, const PlaneF &taken) const
{
    const auto pixels = static_cast<float>(features.view.size.area());
    std::vector<Blob> blobs = connectedComponents(candidatePixels(features, colours_.memory()));
    std::erase_if(blobs, [&](const Blob &blob) {
        const float area = static_cast<float>(blob.area) / pixels;
        return area < kMinShowing * area_ || area > area_ + kFlood || blob.sumOf(taken) > 0;
    });
    std::ranges::stable_sort(blobs, std::greater<>(), &Blob::area);
    blobs.resize(std::min(blobs.size(), kCandidates));

    std::optional<PlaneF> found;
    float best = features.plate.empty() ? kSameColoured : kSameBlob;
    for (const Blob &blob : blobs) {
        PlaneF mask(features.view.size, 0);
        blob.paint(mask, 1);
        const float score = similarityOf(features, mask);
        if (score > best) {
            best = score;
            found = std::move(mask);
        }
    }
    return found;
}

} // namespace mrf
