// SPDX-License-Identifier: MIT

#include "seed/guide_filter.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"

namespace mrf {
namespace {

// A component with a smaller labelled fraction is not the subject.
constexpr float kMinLabelled = 0.1F;
// A guide that covers a smaller fraction of the subject is rejected.
constexpr float kMinConfirmed = 0.3F;
// A distractor has at least this fraction of the subject's area, and may overlap it for this long.
constexpr float kMinDistractor = 0.12F;
constexpr float kMinOtherPerson = 0.2F;
constexpr float kMergeSeconds = 3;
// After this many maps that add little, the subject is complete.
constexpr int kMinAgreements = 2;
constexpr float kCloseUpArea = 0.5F; // of the frame

} // namespace

PlaneF GuideComponentFilter::operator()(const PlaneF &probability, const PlaneF &subject)
{
    const float area = sum(subject);
    PlaneF filtered = probability;
    float confirmed = 0;
    float added = 0;
    bool distractorApart = false;
    for (const Blob &blob : connectedComponents(probability)) {
        const float overlap = blob.sumOf(subject);
        if (overlap < kMinLabelled * blob.area) {
            blob.paint(filtered, 0);
            distractorApart |= blob.area > kMinDistractor * area;
        } else {
            confirmed += overlap;
            added += blob.area - overlap;
        }
    }
    // A distractor that is no longer separate may have merged with the subject's component.
    const bool merged = !distractorApart && mergeHoldoff_ > 0;
    if (distractorApart || (merged && added > kMinDistractor * area))
        mergeHoldoff_ = kMergeSeconds;
    if (confirmed < kMinConfirmed * area)
        return {};
    return merged ? min(std::move(filtered), max(subject, 0.5F)) : filtered;
}

PlaneF GuideComponentFilter::onePerson(const PlaneF &probability, const PlaneF &subject)
{
    const std::vector<Blob> blobs = connectedComponents(probability);
    const auto person =
        std::ranges::max_element(blobs, {}, [&](const Blob &blob) { return blob.sumOf(subject); });
    if (person == blobs.end())
        return {};
    // A smaller component may be a hand. A larger one is somebody else, even if it is labelled.
    PlaneF own = probability;
    for (const Blob &blob : blobs)
        if (&blob != &*person && blob.area > kMinOtherPerson * person->area) {
            blob.paint(own, 0);
            mergeHoldoff_ = kMergeSeconds;
        }
    // In a crop, a passer-by often first shows already touching the subject. But somebody who fills
    // the frame has more parts to come, when they lean back.
    const float overlap = person->sumOf(subject);
    if (overlap > kCloseUpArea * subject.size().area())
        agreements_ = 0;
    else if (person->area - overlap < kMinDistractor * overlap)
        ++agreements_;
    else if (agreements_ >= kMinAgreements)
        mergeHoldoff_ = kMergeSeconds;
    return (*this)(own, subject);
}

} // namespace mrf
