// SPDX-License-Identifier: MIT

// Scores the ways to read "filter the regions", at several kernel sizes. Only equation 1 is
// applied, and a region is subject where its unary term is positive.

#include <cstdio>
#include <limits>

#include "classic/first_energy.h"
#include "classic/region_filter.h"
#include "classic/slic.h"
#include "image/arithmetic.h"
#include "reports.h"
#include "settings.h"

namespace mrf::bench {
namespace {

// The last two are the paper's 30, taken as the divisor and as its root.
constexpr std::array kKernels{0.5F, 1.0F, 2.0F, 4.0F, 8.0F, 30.0F, 900.0F};

struct Moment {
    Moment(const BytePicture &scene, Superpixels found)
        : regions(std::move(found)), pixels(eachChannel(scene, toField)),
          painted(eachChannel(regions.colour, [&](const Field &mean) { return spreadOut(mean); }))
    {
    }

    Field spreadOut(const Field &values) const
    {
        return paint(regions, values, Box::of(regions.size));
    }

    Superpixels regions;
    Picture pixels;
    Picture painted; // each pixel has its region's colour
};

/// Filters on the pixel lattice, steps in time at each pixel, and pools over the new regions.
template <Picture Moment::*kGuide>
Field carryOverPixels(const Moment &last, const Moment &next, const Field &unary, float kernel)
{
    const PermeabilityFilter filter(contrastOf(last.*kGuide), kernel,
                                    last.regions.cell().x / RegionFilter::kStepCost);
    const Field inTime = decay(colourDistance(last.*kGuide, next.*kGuide), kernel);
    const auto pooled = [&](const Field &values) {
        return meanPerRegion(next.regions, filter(values) * inTime);
    };
    return pooled(last.spreadOut(unary)) /
           max(pooled(Field(last.regions.size, 1)), std::numeric_limits<float>::min());
}

Field carryOverRegions(const Moment &last, const Moment &next, const Field &unary, float kernel)
{
    return RegionFilter(last.regions, next.regions, kernel).carryNodes(unary);
}

struct Reading {
    const char *name;
    Field (*carry)(const Moment &, const Moment &, const Field &, float);
};

constexpr std::array kReadings{
    Reading{"pixels, own colours", carryOverPixels<&Moment::pixels>},
    Reading{"pixels, regions' colours", carryOverPixels<&Moment::painted>},
    Reading{"regions", carryOverRegions},
};

template <typename T>
using Table = std::array<std::array<T, kKernels.size()>, kReadings.size()>;

double overlapWith(const Field &trueAreas, const Field &areas, const Field &labels)
{
    const double shared = dot(trueAreas, labels);
    const double either = sum(trueAreas) + dot(areas, labels) - shared;
    return either > 0 ? shared / either : 1;
}

void addMeanJ(const Scenes &scenes, double share, Table<double> &total)
{
    const BytePicture &first = scenes.pictures[0];
    Moment last(first, findSuperpixels(first, ClassicSettings().superpixels));
    Table<Field> unaries;
    for (auto &row : unaries)
        row.fill(firstEnergy(first, last.regions, scenes.subject(0)).unary);

    const size_t scored = scenes.pictures.size() - 2;
    for (size_t frame = 1; frame <= scored; ++frame) {
        const BytePicture &scene = scenes.pictures[frame];
        Moment next(scene, followSuperpixels(scene, last.regions));
        const Field &areas = next.regions.area;
        const Field trueAreas = meanPerRegion(next.regions, scenes.subject(frame)) * areas;
        for (size_t reading = 0; reading < kReadings.size(); ++reading) {
            for (size_t kernel = 0; kernel < kKernels.size(); ++kernel) {
                Field &unary = unaries[reading][kernel];
                unary = kReadings[reading].carry(last, next, unary, kKernels[kernel]);
                total[reading][kernel] += overlapWith(trueAreas, areas, above(unary, 0.0F)) *
                                          share / static_cast<double>(scored);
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
