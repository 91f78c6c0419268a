// SPDX-License-Identifier: MIT

#include "seed/guide.h"

#include "image/arithmetic.h"
#include "image/regions.h"

namespace mrf {
namespace {

// The share of the scene under which a figure is a speck.
constexpr float kSpeck = 0.002F;
// A figure of which less than this is labelled is not the subject.
constexpr float kOwnFigure = 0.1F;
// An opinion that confirms less of the subject than this has failed.
constexpr float kLeastConfirmed = 0.3F;
// A stranger has at least this share of the subject's area, and may hide behind it for this long.
constexpr float kLeastStranger = 0.12F;
constexpr float kHidingSeconds = 3;

} // namespace

std::vector<Field> figuresOf(const Field &opinion, size_t most)
{
    std::vector<Region> regions = findRegions(opinion);
    std::ranges::stable_sort(regions, std::greater<>(), &Region::area);
    std::vector<Field> figures;
    for (const Region &region : regions) {
        if (figures.size() == most || region.area < kSpeck * opinion.size().area())
            break;
        Field figure(opinion.size(), 0);
        region.paint(figure, 1);
        figures.push_back(std::move(figure) * opinion);
    }
    return figures;
}

Field StrangerFilter::operator()(const Field &opinion, const Field &subject)
{
    const float area = sum(subject);
    Field own = opinion;
    float confirmed = 0;
    float added = 0;
    bool strangerApart = false;
    for (const Region &figure : findRegions(opinion)) {
        const float shared = figure.sumOf(subject);
        if (shared < kOwnFigure * figure.area) {
            figure.paint(own, 0);
            strangerApart |= figure.area > kLeastStranger * area;
        } else {
            confirmed += shared;
            added += figure.area - shared;
        }
    }
    // A stranger who is no longer seen apart may have merged with the subject's figure.
    const bool merged = !strangerApart && wary_ > 0;
    if (strangerApart || (merged && added > kLeastStranger * area))
        wary_ = kHidingSeconds;
    if (confirmed < kLeastConfirmed * area)
        return {};
    return merged ? min(std::move(own), max(subject, 0.5F)) : own;
}

} // namespace mrf
