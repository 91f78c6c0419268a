// SPDX-License-Identifier: MIT

#include "propagate/adaptive/reidentifier.h"

#include "base/ramp.h"
#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Similarity is the Bhattacharyya coefficient of a region's colour histogram and the subject's.
constexpr Ramp kConfidence{0.35F, 0.9F};
constexpr Ramp kLearning{0.5F, 0.7F};
// The similarity at which `find` accepts a component. One that was selected by its colours passes
// more easily than one that was selected by the plate, so its threshold is higher.
constexpr float kMinSimilarityByColour = 0.78F;
constexpr float kMinSimilarityByPlate = 0.68F;
// The colour model knows nothing of a new shot's background, so parts of that pass more easily
// still.
constexpr float kMinSimilarityInNewShot = 0.85F;
// The similarity at which a detection is the subject, and the fraction of it that must differ from
// the plate, where the plate is known.
constexpr float kMinDetectionSimilarity = 0.6F;
constexpr float kMinForegroundFraction = 0.4F;
// A shot change is a fall of the similarity, in one frame, to the first fraction; or to the second,
// while the correlation of fine structure is this low and this far below its running mean.
constexpr float kSevereDrop = 0.4F;
constexpr float kMildDrop = 0.88F;
constexpr float kLowContinuity = 0.23F;
constexpr float kContinuityDrop = 0.22F;
constexpr float kContinuitySeconds = 0.1F;
// The subject is lost if its labels exceed its typical area by this fraction of the frame.
constexpr float kMaxAreaGrowth = 0.45F;
// The typical area adapts quickly to a subject that approaches, and slowly to one that leaves.
constexpr float kGrowthSeconds = 0.5F;
constexpr float kShrinkSeconds = 5;
// Learning slows as the visible area falls, or the models would keep only the last colours in view.
constexpr Ramp kVisibility{0.1F, 0.6F};

// Pixels beside another subject are left out too, or its rim would pass for a thin component.
constexpr float kMaxTaken = 0.1F;
constexpr float kSearchPixels = 20000;
// The least colour logit of a candidate pixel, and the limit on any one pixel's weight.
constexpr float kCandidateLogit = 0.7F;
constexpr float kMaxWeight = 2;
// The least fraction of its typical area at which the subject is re-identified.
constexpr float kMinVisibleFraction = 0.04F;
// Without a plate, a region of the right colours that is this many times too large is background.
constexpr float kMaxAreaByColour = 3;
// Components below this fraction of the labelled area are not counted.
constexpr float kMinAreaFraction = 0.08F;
// Histograms are computed only for this many of the largest components.
constexpr size_t kMaxCandidates = 4;

/// 1 where there may be foreground: by the plate where it is known, otherwise by colour.
PlaneF candidatePixels(const RoiFeatures &features, const FgBgHistogram &memory)
{
    PlaneF logits = clampAbs(memory.logits(features.colours) - kCandidateLogit, kMaxWeight);
    if (!features.plate.empty())
        logits = logits * (1.0F - features.plate.weight) +
                 (features.plate.foreground * 2.0F - features.plate.weight) * kMaxWeight;
    return greater(blur3x3(logits), 0.0F);
}

std::vector<Blob> mainComponents(const PlaneF &labels)
{
    const float minArea = kMinAreaFraction * sum(labels);
    std::vector<Blob> blobs = connectedComponents(labels);
    std::erase_if(blobs,
                  [&](const Blob &blob) { return static_cast<float>(blob.area) <= minArea; });
    return blobs;
}

PlaneF maskOf(const Blob &blob, Size size)
{
    PlaneF mask(size, 0);
    blob.paint(mask, 1);
    return mask;
}

} // namespace

void Reidentifier::init(const RoiFeatures &features, const PlaneF &labels, Size working)
{
    checkLoss(features, labels, working);
    area_ = lastArea_;
    seededComponents_ = components_;
    continuity_ = 1;
    componentColours_.clear();
    smallestComponent_ = 0;
    rememberComponents(features, labels);
}

/// One person of two is not very similar to the pair, whose colour model also soon forgets them.
void Reidentifier::rememberComponents(const RoiFeatures &features, const PlaneF &labels)
{
    if (seededComponents_ < 2 || components_ != seededComponents_)
        return;
    const std::vector<Blob> blobs = mainComponents(labels);
    const float smallest = static_cast<float>(std::ranges::min(blobs, {}, &Blob::area).area) *
                           features.view.step * features.view.step;
    if (smallest <= smallestComponent_)
        return;
    smallestComponent_ = smallest;
    componentColours_.clear();
    for (const Blob &blob : blobs)
        componentColours_.push_back(densityOf(features.colours, maskOf(blob, labels.size())));
}

float Reidentifier::similarityOf(const RoiFeatures &features, const PlaneF &pixels) const
{
    return similarity(densityOf(features.colours, pixels), colours_.memory().subject);
}

bool Reidentifier::sceneChanged(const FrameContext &frame, float continuity)
{
    const bool broken = continuity < std::min(kLowContinuity, continuity_ - kContinuityDrop);
    continuity_ += learningRate(frame.seconds, kContinuitySeconds) * (continuity - continuity_);
    return similarityOf(frame, frame.warpedMask) < (broken ? kMildDrop : kSevereDrop) * similarity_;
}

std::optional<LostReason> Reidentifier::checkLoss(const RoiFeatures &features, const PlaneF &labels,
                                                  Size working)
{
    lastArea_ =
        sum(labels) * features.view.step * features.view.step / static_cast<float>(working.area());
    similarity_ = similarityOf(features, labels);
    components_ = static_cast<int>(mainComponents(labels).size());
    if (lastArea_ == 0)
        return LostReason::EmptyMask;
    if (lastArea_ > area_ + kMaxAreaGrowth)
        return LostReason::AreaGrowth;
    if (confidence() == 0)
        return LostReason::AppearanceMismatch;
    return std::nullopt;
}

float Reidentifier::confidence() const
{
    return kConfidence(similarity_);
}

Reidentification Reidentifier::reidentify(const RoiFeatures &features, const PlaneF &blob) const
{
    if (!features.plate.empty() && dot(features.plate.foreground, blob) <
                                       kMinForegroundFraction * dot(features.plate.weight, blob))
        return {ReidResult::Background, 0};
    const float score = similarityOf(features, blob);
    return {score > kMinDetectionSimilarity ? ReidResult::Subject : ReidResult::Distractor, score};
}

float Reidentifier::learningRateScale() const
{
    return kLearning(similarity_) * kVisibility(lastArea_ / area_);
}

void Reidentifier::update(const RoiFeatures &features, const PlaneF &labels, float seconds)
{
    rememberComponents(features, labels);
    const float memory = lastArea_ > area_ ? kGrowthSeconds : kShrinkSeconds;
    area_ += learningRate(seconds * kLearning(similarity_), memory) * (lastArea_ - area_);
}

Roi Reidentifier::searchView(Size working)
{
    return Roi::covering(working,
                         std::ceil(std::sqrt(static_cast<float>(working.area()) / kSearchPixels)));
}

std::optional<PlaneF> Reidentifier::find(const RoiFeatures &features, const PlaneF &tracked,
                                         const PlaneF &taken, LostReason reason) const
{
    const auto pixels = static_cast<float>(features.view.size.area());
    std::vector<Blob> blobs = connectedComponents(candidatePixels(features, colours_.memory()) *
                                                  greater(kMaxTaken, blur3x3(taken)));
    const float maxArea =
        std::min(area_ + kMaxAreaGrowth, features.plate.empty() ? kMaxAreaByColour * area_ : 1);
    std::erase_if(blobs, [&](const Blob &blob) {
        const float area = static_cast<float>(blob.area) / pixels;
        return area < kMinVisibleFraction * area_ || area > maxArea || blob.sumOf(tracked) > 0;
    });
    std::ranges::stable_sort(blobs, std::greater<>(), &Blob::area);
    blobs.resize(std::min(blobs.size(), kMaxCandidates));

    std::optional<PlaneF> found;
    float best = kMinSimilarityByPlate;
    if (features.plate.empty())
        best = reason == LostReason::SceneChange ? kMinSimilarityInNewShot : kMinSimilarityByColour;
    for (const Blob &blob : blobs) {
        PlaneF mask = maskOf(blob, features.view.size);
        const PlaneF density = densityOf(features.colours, mask);
        float score = similarity(density, colours_.memory().subject);
        for (const PlaneF &component : componentColours_)
            score = std::max(score, similarity(density, component));
        if (score > best) {
            best = score;
            found = std::move(mask);
        }
    }
    return found;
}

} // namespace mrf
