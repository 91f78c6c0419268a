// SPDX-License-Identifier: MIT

#include "propagate/adaptive/component_filter.h"

#include "image/arithmetic.h"
#include "image/connected_components.h"

namespace mrf {
namespace {

// The least mean expectation of a part that is kept.
constexpr float kPartSupport = 0.1F;
// A figure of which less than this is labelled is a stranger with some of the subject's colours.
constexpr float kOwnBlob = 0.6F;
// The share of the whole under which a part is a speck.
constexpr float kSpeck = 0.08F;

} // namespace

void dropStrayComponents(PlaneF &labels, const PlaneF &warpedMask, const PlaneF &present)
{
    int kept = 0;
    for (const Blob &part : connectedComponents(labels)) {
        if (part.sumOf(warpedMask) < kPartSupport * static_cast<float>(part.area))
            part.paint(labels, 0);
        else
            ++kept;
    }
    if (kept < 2 || present.empty())
        return;

    const std::vector<Blob> blobs = connectedComponents(max(labels, present));
    const auto labelled = [&](const Blob &blob) { return blob.sumOf(labels); };
    const auto main = std::ranges::max_element(blobs, {}, labelled);
    for (const Blob &blob : blobs)
        if (&blob != &*main && labelled(blob) < kOwnBlob * static_cast<float>(blob.area))
            blob.paint(labels, 0);
}

int countComponents(const PlaneF &labels)
{
    const float speck = kSpeck * sum(labels);
    return static_cast<int>(
        std::ranges::count_if(connectedComponents(labels), [&](const Blob &part) {
            return static_cast<float>(part.area) > speck;
        }));
}

} // namespace mrf
