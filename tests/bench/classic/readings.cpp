// SPDX-License-Identifier: MIT

// Scores interpretations of "filter the regions" at several kernel sizes. Only equation 1 is
// applied, and a region is foreground where its unary term is positive.

#include <cstdio>
#include <limits>

#include "image/arithmetic.h"
#include "propagate/classic/initial_energy.h"
#include "propagate/classic/region_filter.h"
#include "propagate/classic/slic.h"
#include "propagate/settings.h"
#include "reports.h"

namespace mrf::bench {
namespace {

// The last two are the paper's 30, taken as the divisor and as its root.
constexpr std::array kKernels{0.5F, 1.0F, 2.0F, 4.0F, 8.0F, 30.0F, 900.0F};

struct RegionFrame {
    RegionFrame(const Image3U8 &working, Superpixels found)
        : regions(std::move(found)), pixels(eachChannel(working, toFloats)),
          painted(eachChannel(regions.colour, [&](const PlaneF &mean) { return toPixels(mean); }))
    {
    }

    PlaneF toPixels(const PlaneF &values) const
    {
        return paint(regions, values, Box::of(regions.size));
    }

    Superpixels regions;
    Image3F pixels;
    Image3F painted; // each pixel has its region's colour
};

/// Filters on the pixel lattice, steps in time at each pixel, and pools over the new regions.
template <Image3F RegionFrame::*kGuide>
PlaneF carryOverPixels(const RegionFrame &last, const RegionFrame &next, const PlaneF &unary,
                       float kernel)
{
    const PermeabilityFilter filter(contrastOf(last.*kGuide), kernel,
                                    last.regions.cell().x / RegionFilter::kStepCost);
    const PlaneF inTime = expNeg(colourDistance(last.*kGuide, next.*kGuide), kernel);
    const auto pooled = [&](const PlaneF &values) {
        return meanPerRegion(next.regions, filter(values) * inTime);
    };
    return pooled(last.toPixels(unary)) /
           max(pooled(PlaneF(last.regions.size, 1)), std::numeric_limits<float>::min());
}

PlaneF carryOverRegions(const RegionFrame &last, const RegionFrame &next, const PlaneF &unary,
                        float kernel)
{
    return RegionFilter(last.regions, next.regions, kernel).carryNodes(unary);
}

struct Variant {
    const char *name;
    PlaneF (*carry)(const RegionFrame &, const RegionFrame &, const PlaneF &, float);
};

constexpr std::array kVariants{
    Variant{"pixels, own colours", carryOverPixels<&RegionFrame::pixels>},
    Variant{"pixels, regions' colours", carryOverPixels<&RegionFrame::painted>},
    Variant{"regions", carryOverRegions},
};

template <typename T>
using Table = std::array<std::array<T, kKernels.size()>, kVariants.size()>;

double iouWith(const PlaneF &trueAreas, const PlaneF &areas, const PlaneF &labels)
{
    const double intersection = dot(trueAreas, labels);
    const double unionArea = sum(trueAreas) + dot(areas, labels) - intersection;
    return unionArea > 0 ? intersection / unionArea : 1;
}

void addMeanJ(const WorkingClip &frames, double fraction, Table<double> &total)
{
    const Image3U8 &first = frames.pictures[0];
    RegionFrame last(first, findSuperpixels(first, ClassicSettings().superpixels));
    Table<PlaneF> unaries;
    for (auto &row : unaries)
        row.fill(initialEnergy(first, last.regions, frames.subject(0)).unary);

    const size_t scored = frames.pictures.size() - 2;
    for (size_t frame = 1; frame <= scored; ++frame) {
        const Image3U8 &working = frames.pictures[frame];
        RegionFrame next(working, followSuperpixels(working, last.regions));
        const PlaneF &areas = next.regions.area;
        const PlaneF trueAreas = meanPerRegion(next.regions, frames.subject(frame)) * areas;
        for (size_t variant = 0; variant < kVariants.size(); ++variant) {
            for (size_t kernel = 0; kernel < kKernels.size(); ++kernel) {
                PlaneF &unary = unaries[variant][kernel];
                unary = kVariants[variant].carry(last, next, unary, kKernels[kernel]);
                total[variant][kernel] += iouWith(trueAreas, areas, greater(unary, 0.0F)) *
                                          fraction / static_cast<double>(scored);
            }
        }
        last = std::move(next);
    }
}

} // namespace

void reportFilterVariants(const Clips &clips)
{
    Table<double> meanJ{};
    for (const Clip &clip : clips)
        addMeanJ(WorkingClip(clip), 1 / static_cast<double>(clips.size()), meanJ);

    std::printf("%-26s", "Mean J at kernel size");
    for (const float kernel : kKernels)
        std::printf(" %6g", kernel);
    for (size_t variant = 0; variant < kVariants.size(); ++variant) {
        std::printf("\n%-26s", kVariants[variant].name);
        for (const double j : meanJ[variant])
            std::printf(" %6.3f", j);
    }
    std::printf("\n");
}

} // namespace mrf::bench
