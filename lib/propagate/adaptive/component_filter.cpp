// SPDX-License-Identifier: MIT

#include "propagate/adaptive/component_filter.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"

namespace mrf {
namespace {

// A component is kept if the warped mask's mean over it is at least this.
constexpr float kMinSupport = 0.1F;
// A foreground blob with a smaller labelled fraction is a distractor that shares some colours.
constexpr float kMinLabelled = 0.6F;
// Components below this fraction of the labelled area are not counted.
constexpr float kMinArea = 0.08F;

} // namespace

void dropStrayComponents(PlaneF &labels, const PlaneF &warpedMask, const PlaneF &foreground)
{
    int kept = 0;
    for (const Blob &blob : connectedComponents(labels)) {
        if (blob.sumOf(warpedMask) < kMinSupport * static_cast<float>(blob.area))
            blob.paint(labels, 0);
        else
            ++kept;
    }
    if (kept < 2 || foreground.empty())
        return;

    const std::vector<Blob> blobs = connectedComponents(max(labels, foreground));
    const auto labelled = [&](const Blob &blob) { return blob.sumOf(labels); };
    const auto main = std::ranges::max_element(blobs, {}, labelled);
    for (const Blob &blob : blobs)
        if (&blob != &*main && labelled(blob) < kMinLabelled * static_cast<float>(blob.area))
            blob.paint(labels, 0);
}

int countComponents(const PlaneF &labels)
{
    const float minArea = kMinArea * sum(labels);
    return static_cast<int>(
        std::ranges::count_if(connectedComponents(labels), [&](const Blob &blob) {
            return static_cast<float>(blob.area) > minArea;
        }));
}

} // namespace mrf
