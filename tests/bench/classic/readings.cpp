// SPDX-License-Identifier: MIT

// Scores the ways to read "filter the regions", at several kernel sizes. Only equation 1 is
// applied, and a region is subject where its unary term is positive.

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

struct Moment {
    Moment(const Image3U8 &working, Superpixels found)
        : regions(std::move(found)), pixels(eachChannel(working, toFloats)),
          painted(eachChannel(regions.colour, [&](const PlaneF &mean) { return spreadOut(mean); }))
    {
    }

    PlaneF spreadOut(const PlaneF &values) const
    {
        return paint(regions, values, Box::of(regions.size));
    }

    Superpixels regions;
    Image3F pixels;
    Image3F painted; // each pixel has its region's colour
};

/// Filters on the pixel lattice, steps in time at each pixel, and pools over the new regions.
template <Image3F Moment::*kGuide>
PlaneF carryOverPixels(const Moment &last, const Moment &next, const PlaneF &unary, float kernel)
{
    const PermeabilityFilter filter(contrastOf(last.*kGuide), kernel,
                                    last.regions.cell().x / RegionFilter::kStepCost);
    const PlaneF inTime = expNeg(colourDistance(last.*kGuide, next.*kGuide), kernel);
    const auto pooled = [&](const PlaneF &values) {
        return meanPerRegion(next.regions, filter(values) * inTime);
    };
    return pooled(last.spreadOut(unary)) /
           max(pooled(PlaneF(last.regions.size, 1)), std::numeric_limits<float>::min());
}

PlaneF carryOverRegions(const Moment &last, const Moment &next, const PlaneF &unary, float kernel)
{
    return RegionFilter(last.regions, next.regions, kernel).carryNodes(unary);
}

struct Reading {
    const char *name;
    PlaneF (*carry)(const Moment &, const Moment &, const PlaneF &, float);
};

constexpr std::array kReadings{
    Reading{"pixels, own colours", carryOverPixels<&Moment::pixels>},
    Reading{"pixels, regions' colours", carryOverPixels<&Moment::painted>},
    Reading{"regions", carryOverRegions},
};

template <typename T>
using Table = std::array<std::array<T, kKernels.size()>, kReadings.size()>;

double overlapWith(const PlaneF &trueAreas, const PlaneF &areas, const PlaneF &labels)
{
    const double shared = dot(trueAreas, labels);
    const double either = sum(trueAreas) + dot(areas, labels) - shared;
    return either > 0 ? shared / either : 1;
}

void addMeanJ(const Scenes &frames, double fraction, Table<double> &total)
{
    const Image3U8 &first = frames.pictures[0];
    Moment last(first, findSuperpixels(first, ClassicSettings().superpixels));
    Table<PlaneF> unaries;
    for (auto &row : unaries)
        row.fill(initialEnergy(first, last.regions, frames.subject(0)).unary);

    const size_t scored = frames.pictures.size() - 2;
    for (size_t frame = 1; frame <= scored; ++frame) {
        const Image3U8 &working = frames.pictures[frame];
        Moment next(working, followSuperpixels(working, last.regions));
        const PlaneF &areas = next.regions.area;
        const PlaneF trueAreas = meanPerRegion(next.regions, frames.subject(frame)) * areas;
        for (size_t reading = 0; reading < kReadings.size(); ++reading) {
            for (size_t kernel = 0; kernel < kKernels.size(); ++kernel) {
                PlaneF &unary = unaries[reading][kernel];
                unary = kReadings[reading].carry(last, next, unary, kKernels[kernel]);
                total[reading][kernel] += overlapWith(trueAreas, areas, greater(unary, 0.0F)) *
                                          fraction / static_cast<double>(scored);
            }
        }
        last = std::move(next);
    }
}

} // namespace

void reportReadings(const Clips &clips)
{
    Table<double> meanJ{};
    for (const Clip &clip : clips)
        addMeanJ(Scenes(clip), 1 / static_cast<double>(clips.size()), meanJ);

    std::printf("%-26s", "Mean J at kernel size");
    for (const float kernel : kKernels)
        std::printf(" %6g", kernel);
    for (size_t reading = 0; reading < kReadings.size(); ++reading) {
        std::printf("\n%-26s", kReadings[reading].name);
        for (const double j : meanJ[reading])
            std::printf(" %6.3f", j);
    }
    std::printf("\n");
}

} // namespace mrf::bench
