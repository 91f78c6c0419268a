// SPDX-License-Identifier: MIT

#include "seed/guide_filter.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"

namespace mrf {
namespace {

// The share of the scene under which a figure is a speck.
constexpr float kSpeck = 0.002F;
// A figure of which less than this is labelled is not the subject.
constexpr float kOwnBlob = 0.1F;
// An opinion that confirms less of the subject than this has failed.
constexpr float kMinConfirmed = 0.3F;
// A stranger has at least this share of the subject's area, and may hide behind it for this long.
constexpr float kMinDistractor = 0.12F;
constexpr float kHidingSeconds = 3;

} // namespace

std::vector<PlaneF> largestBlobs(const PlaneF &probability, size_t most)
{
    std::vector<Blob> regions = connectedComponents(probability);
    std::ranges::stable_sort(regions, std::greater<>(), &Blob::area);
    std::vector<PlaneF> blobs;
    for (const Blob &region : regions) {
        if (blobs.size() == most || region.area < kSpeck * probability.size().area())
            break;
        PlaneF blob(probability.size(), 0);
        region.paint(blob, 1);
        blobs.push_back(std::move(blob) * probability);
    }
    return blobs;
}

PlaneF GuideComponentFilter::operator()(const PlaneF &probability, const PlaneF &subject)
{
    const float area = sum(subject);
    PlaneF own = probability;
    float confirmed = 0;
    float added = 0;
    bool distractorApart = false;
    for (const Blob &blob : connectedComponents(probability)) {
        const float shared = blob.sumOf(subject);
        if (shared < kOwnBlob * blob.area) {
            blob.paint(own, 0);
            distractorApart |= blob.area > kMinDistractor * area;
        } else {
            confirmed += shared;
            added += blob.area - shared;
        }
    }
    // A stranger who is no longer seen apart may have merged with the subject's figure.
    const bool merged = !distractorApart && mergeHoldoff_ > 0;
    if (distractorApart || (merged && added > kMinDistractor * area))
        mergeHoldoff_ = kHidingSeconds;
    if (confirmed < kMinConfirmed * area)
        return {};
    return merged ? min(std::move(own), max(subject, 0.5F)) : own;
}

} // namespace mrf
