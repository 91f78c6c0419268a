// SPDX-License-Identifier: MIT

#include "detect/probability_map.h"

#include "image/arithmetic.h"
#include "image/filters.h"

namespace mrf {
namespace {

// Components below this fraction of the frame are ignored.
constexpr float kMinArea = 0.002F;
// A newcomer who touches other subjects has at least this fraction of their mean area.
constexpr float kMinNewFraction = 0.4F;
constexpr float kRimPixels = 3;
// A box that other subjects cover more of than this is theirs.
constexpr float kMaxCoveredFraction = 0.25F;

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

PlaneF newcomersIn(PlaneF probability, const PlaneF &others, int count)
{
    if (count == 0)
        return probability;
    for (const Blob &blob : connectedComponents(probability))
        if (!isNewcomer(blob, others, count))
            blob.paint(probability, 0);
    return withoutOthers(std::move(probability), others, PlaneF(others.size(), 0));
}

bool isCovered(const Box &box, const PlaneF &others)
{
    return !others.empty() &&
           sum(crop(others, box)) > kMaxCoveredFraction * static_cast<float>(box.size().area());
}

} // namespace mrf
