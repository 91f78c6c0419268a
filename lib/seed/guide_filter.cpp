// SPDX-License-Identifier: MIT

#include "seed/guide_filter.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"

namespace mrf {
namespace {

// Components below this fraction of the frame are ignored.
constexpr float kMinArea = 0.002F;
// A component with a smaller labelled fraction is not the subject.
constexpr float kMinLabelled = 0.1F;
// A guide that covers a smaller fraction of the subject is rejected.
constexpr float kMinConfirmed = 0.3F;
// A distractor has at least this fraction of the subject's area, and may overlap it for this long.
constexpr float kMinDistractor = 0.12F;
constexpr float kMergeSeconds = 3;

} // namespace

std::vector<PlaneF> largestBlobs(const PlaneF &probability, size_t maxCount)
{
    std::vector<Blob> components = connectedComponents(probability);
    std::ranges::stable_sort(components, std::greater<>(), &Blob::area);
    std::vector<PlaneF> blobs;
    for (const Blob &component : components) {
        if (blobs.size() == maxCount || component.area < kMinArea * probability.size().area())
            break;
        PlaneF blob(probability.size(), 0);
        component.paint(blob, 1);
        blobs.push_back(std::move(blob) * probability);
    }
    return blobs;
}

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

} // namespace mrf
