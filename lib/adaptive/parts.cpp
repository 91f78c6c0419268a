// SPDX-License-Identifier: MIT

#include "adaptive/parts.h"

#include "image/arithmetic.h"
#include "image/regions.h"

namespace mrf {
namespace {

// The least mean expectation of a part that is kept.
constexpr float kPartSupport = 0.1F;
// A figure of which less than this is labelled is a stranger with some of the subject's colours.
constexpr float kOwnFigure = 0.6F;
// The share of the whole under which a part is a speck.
constexpr float kSpeck = 0.08F;

} // namespace

void dropStrayParts(Field &labels, const Field &expected, const Field &present)
{
    int kept = 0;
    for (const Region &part : findRegions(labels)) {
        if (part.sumOf(expected) < kPartSupport * static_cast<float>(part.area))
            part.paint(labels, 0);
        else
            ++kept;
    }
    if (kept < 2 || present.empty())
        return;

    const std::vector<Region> figures = findRegions(max(labels, present));
    const auto labelled = [&](const Region &figure) { return figure.sumOf(labels); };
    const auto main = std::ranges::max_element(figures, {}, labelled);
    for (const Region &figure : figures)
        if (&figure != &*main && labelled(figure) < kOwnFigure * static_cast<float>(figure.area))
            figure.paint(labels, 0);
}

int countParts(const Field &labels)
{
    const float speck = kSpeck * sum(labels);
    return static_cast<int>(std::ranges::count_if(findRegions(labels), [&](const Region &part) {
        return static_cast<float>(part.area) > speck;
    }));
}

} // namespace mrf
