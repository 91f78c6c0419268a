// SPDX-License-Identifier: MIT

#include "seed/guide_filter.h"

#include "image/arithmetic.h"
#include "image/filters.h"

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
constexpr float kMinOtherPerson = 0.2F;
constexpr float kMergeSeconds = 3;
// After this many maps that add little, the subject is complete.
constexpr int kMinAgreements = 2;
// A newcomer who touches other subjects has at least this fraction of their mean area.
constexpr float kMinNewFraction = 0.4F;
constexpr float kRimPixels = 3;
// Two people each have this fraction of their component, and their outline dips between their heads
// by this fraction of its height.
constexpr float kMinPersonFraction = 0.3F;
constexpr float kMinDip = 0.2F;
// A peak that is narrower than this fraction of the other is a raised arm.
constexpr float kMinHeadRatio = 0.45F;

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

bool isNewcomer(const Blob &blob, const PlaneF &others, int count)
{
    if (others.empty())
        return true;
    const float overlap = blob.sumOf(others);
    return blob.area - overlap >
           kMinNewFraction * std::min(overlap, sum(others) / static_cast<float>(count));
}

PlaneF withoutOthers(PlaneF probability, const PlaneF &others, const PlaneF &subject)
{
    if (others.empty())
        return probability;
    return std::move(probability) *
           max(greater(distanceTransformL1(others, kRimPixels + 1), kRimPixels), subject);
}

bool splitPeople(PlaneF &blob)
{
    const Box box = boundingBox(blob);
    std::vector<int> tops(box.width(), box.bottom);
    std::vector<float> areas(box.width() + 1, 0); // to the left of each column
    for (int x = 0; x < box.width(); ++x) {
        areas[x + 1] = areas[x];
        for (int y = box.bottom - 1; y >= box.top; --y) {
            if (blob.at(box.left + x, y) > 0.5F) {
                tops[x] = y;
                ++areas[x + 1];
            }
        }
    }
    int split = 0;
    float deepest = kMinDip * static_cast<float>(box.height());
    for (int x = 1; x < box.width(); ++x) {
        const auto at = tops.begin() + x;
        const auto dip = static_cast<float>(
            *at - std::max(*std::min_element(tops.begin(), at), *std::min_element(at, tops.end())));
        const auto isHead = [&](int top) { return static_cast<float>(*at - top) > dip / 2; };
        const auto [narrow, wide] = std::minmax(
            {std::count_if(tops.begin(), at, isHead), std::count_if(at, tops.end(), isHead)});
        if (dip > deepest && narrow > kMinHeadRatio * wide &&
            std::min(areas[x], areas.back() - areas[x]) > kMinPersonFraction * areas.back()) {
            deepest = dip;
            split = x;
        }
    }
    const bool keepsLeft = 2 * areas[split] > areas.back();
    for (int y = box.top; y < box.bottom && split != 0; ++y)
        std::fill(blob.row(y) + box.left + (keepsLeft ? split : 0),
                  blob.row(y) + (keepsLeft ? box.right : box.left + split), 0.0F);
    return split != 0;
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
    // In a crop, a passer-by often first shows already touching the subject.
    const float overlap = person->sumOf(subject);
    if (person->area - overlap < kMinDistractor * overlap)
        ++agreements_;
    else if (agreements_ >= kMinAgreements)
        mergeHoldoff_ = kMergeSeconds;
    return (*this)(own, subject);
}

} // namespace mrf
