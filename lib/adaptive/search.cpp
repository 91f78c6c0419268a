// SPDX-License-Identifier: MIT

#include "adaptive/search.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/regions.h"

namespace mrf {
namespace {

constexpr float kSearchPixels = 20000;
// The similarity of colours that only the subject reaches.
constexpr float kSameSubject = 0.75F;
// Only the largest few regions are worth a histogram.
constexpr size_t kCandidates = 4;

} // namespace

Viewport searchView(Size scene)
{
    return Viewport::covering(
        scene, std::ceil(std::sqrt(static_cast<float>(scene.area()) / kSearchPixels)));
}

std::optional<Field> findSubject(const Sight &sight, const Plate::View &room,
                                 const ClassModel &memory, const Field &taken, float leastArea)
{
    Field odds = limit(memory.logOdds(sight.colours) - 0.7F, 2.0F);
    if (!room.trust.empty())
        odds = odds + (limit(room.mismatch - 2.0F, 2.0F) - odds) * room.trust;
    std::vector<Region> regions = findRegions(above(smooth(odds), 0.0F));
    std::erase_if(regions, [&](const Region &region) {
        return static_cast<float>(region.area) * sight.view.step * sight.view.step < leastArea ||
               region.sumOf(taken) > 0;
    });
    std::ranges::stable_sort(regions, std::greater<>(), &Region::area);
    regions.resize(std::min(regions.size(), kCandidates));

    std::optional<Field> found;
    float best = kSameSubject;
    for (const Region &region : regions) {
        Field mask(sight.view.size, 0);
        region.paint(mask, 1);
        const float likeness = similarity(densityOf(sight.colours, mask), memory.subject());
        if (likeness > best) {
            best = likeness;
            found = std::move(mask);
        }
    }
    return found;
}

} // namespace mrf
