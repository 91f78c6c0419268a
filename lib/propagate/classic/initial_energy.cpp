// SPDX-License-Identifier: MIT

#include "propagate/classic/initial_energy.h"

#include "image/arithmetic.h"
#include "propagate/classic/mixture.h"

namespace mrf {
namespace {

// Less than the seed's weight, so that colour decides only the regions on the seed's boundary.
constexpr float kColourWeight = 0.3F;
// The log-likelihood ratio that gives half of kColourWeight.
constexpr float kColourKnee = 2;
// The cost of a cut between two regions of one colour. More removes the limbs of small subjects.
constexpr float kSmoothness = 0.3F;

PlaneF colourLogit(const Image3U8 &picture, const Superpixels &regions, const PlaneF &subject)
{
    const ColourModels models(picture, subject);
    PlaneF logits(regions.lattice(), 0);
    for (int region = 0; region < regions.count(); ++region)
        valueOf(logits, region) = models.logits(regions.colourOf(region));
    return logits;
}

/// Contrast is measured against its mean over all borders, as in GrabCut.
std::vector<RegionEdge> pottsEdges(const Superpixels &regions)
{
    const std::vector<Adjacency> borders = bordersOf(regions);
    const auto contrastAt = [&](const Adjacency &border) {
        return colourDistance(regions.colourOf(border.first), regions.colourOf(border.second));
    };
    float total = 0;
    for (const Adjacency &border : borders)
        total += contrastAt(border);

    std::vector<RegionEdge> edges;
    edges.reserve(borders.size());
    for (const Adjacency &border : borders) {
        // Adding one level avoids a division by zero on a flat image.
        const float meanContrast = total / static_cast<float>(borders.size()) + 1;
        edges.push_back({border.first, border.second,
                         kSmoothness * std::exp(-contrastAt(border) / meanContrast), 0});
    }
    return edges;
}

} // namespace

RegionEnergy initialEnergy(const Image3U8 &picture, const Superpixels &regions,
                           const PlaneF &subject)
{
    PlaneF unary = meanPerRegion(regions, subject) * (kSubjectUnary + 1) - 1.0F;
    addScaled(unary, softsign(colourLogit(picture, regions, subject), kColourKnee), kColourWeight);
    return {std::move(unary), pottsEdges(regions)};
}

} // namespace mrf
