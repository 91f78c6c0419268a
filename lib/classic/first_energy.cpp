// SPDX-License-Identifier: MIT

#include "classic/first_energy.h"

#include "classic/mixture.h"
#include "image/arithmetic.h"

namespace mrf {
namespace {

// Under the seed's own weight, so that colour decides only the regions that its outline crosses.
constexpr float kColourWeight = 0.3F;
// The log-likelihood ratio that earns half of kColourWeight.
constexpr float kColourKnee = 2;
// The cost of a cut between two regions of one colour. More shaves the limbs off small subjects.
constexpr float kSmoothness = 0.3F;

Field colourOdds(const BytePicture &picture, const Superpixels &regions, const Field &subject)
{
    const ColourModels models(picture, subject);
    Field odds(regions.lattice(), 0);
    for (int region = 0; region < regions.count(); ++region)
        valueOf(odds, region) = models.logOdds(regions.colourOf(region));
    return odds;
}

/// Contrast is measured against its mean over all borders, as in GrabCut.
std::vector<RegionEdge> pottsEdges(const Superpixels &regions)
{
    const std::vector<Contact> borders = bordersOf(regions);
    const auto contrastAt = [&](const Contact &border) {
        return colourDistance(regions.colourOf(border.first), regions.colourOf(border.second));
    };
    float total = 0;
    for (const Contact &border : borders)
        total += contrastAt(border);

    std::vector<RegionEdge> edges;
    edges.reserve(borders.size());
    for (const Contact &border : borders) {
        // The one level keeps a flat picture from dividing by zero.
        const float usual = total / static_cast<float>(borders.size()) + 1;
        edges.push_back(
            {border.first, border.second, kSmoothness * std::exp(-contrastAt(border) / usual), 0});
    }
    return edges;
}

} // namespace

RegionEnergy firstEnergy(const BytePicture &picture, const Superpixels &regions,
                         const Field &subject)
{
    Field unary = meanPerRegion(regions, subject) * (kSubjectUnary + 1) - 1.0F;
    addScaled(unary, squash(colourOdds(picture, regions, subject), kColourKnee), kColourWeight);
    return {std::move(unary), pottsEdges(regions)};
}

} // namespace mrf
