// SPDX-License-Identifier: MIT

#include "propagate/adaptive/reidentifier.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/filters.h"

namespace mrf {
namespace {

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

PlaneF maskOf(const Blob &blob, Size size)
{
    PlaneF mask(size, 0);
    blob.paint(mask, 1);
    return mask;
}

} // namespace

void Reidentifier::init(const RoiFeatures &features, const PlaneF &labels)
{
    measure(labels);
    seededComponents_ = components_;
    componentColours_.clear();
    smallestComponent_ = 0;
    update(features, labels);
}

void Reidentifier::measure(const PlaneF &labels)
{
    components_ = static_cast<int>(mainComponents(labels).size());
}

/// One person of two is not very similar to the pair, whose colour model also soon forgets them.
void Reidentifier::update(const RoiFeatures &features, const PlaneF &labels)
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

Reidentification Reidentifier::reidentify(const RoiFeatures &features, const PlaneF &blob) const
{
    if (!features.plate.empty() && dot(features.plate.foreground, blob) <
                                       kMinForegroundFraction * dot(features.plate.weight, blob))
        return {ReidResult::Background, 0};
    const float score = colours_.similarityOf(features.colours, blob);
    return {score > kMinDetectionSimilarity ? ReidResult::Subject : ReidResult::Distractor, score};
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
    const float typical = loss_.typicalArea();
    const float maxArea = std::min(typical + LossDetector::kMaxAreaGrowth,
                                   features.plate.empty() ? kMaxAreaByColour * typical : 1);
    std::erase_if(blobs, [&](const Blob &blob) {
        const float area = static_cast<float>(blob.area) / pixels;
        return area < kMinVisibleFraction * typical || area > maxArea || blob.sumOf(tracked) > 0;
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
