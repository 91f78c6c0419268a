// SPDX-License-Identifier: MIT

#include "seed/seed_input.h"

#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf {
namespace {

// Downscaling fades a thin stroke, so a difference of this many levels counts as painted.
constexpr float kMinStrokeLevel = 12;

} // namespace

void SeedInput::add(SeedInput later)
{
    if (later.reset)
        *this = {.reset = true};
    discontinuity |= later.discontinuity;
    if (!later.detections.empty())
        detections = std::move(later.detections);
    if (later.marksSubject())
        subject = later.subject;
    if (!later.mask.empty() || !later.box.empty()) {
        mask = std::move(later.mask);
        labels = std::move(later.labels);
        maskOrigin = std::move(later.maskOrigin);
        box = later.box;
    }
    if (!later.strokeMask.empty())
        strokeMask = std::move(later.strokeMask);
    if (!later.guide.empty())
        guide = std::move(later.guide);
    strokes.insert(strokes.end(), later.strokes.begin(), later.strokes.end());
}

PlaneF SeedInput::strokesOn(Size working, int factor, int number) const
{
    PlaneF result(working, 0);
    if (!strokeMask.empty() && number == subject) {
        const PlaneF levels = toFloats(resize(strokeMask, working)) - float{kUnpainted};
        result = greater(levels, kMinStrokeLevel) - greater(-kMinStrokeLevel, levels);
    }
    for (const Stroke &stroke : strokes)
        if (number == (stroke.number != 0 ? stroke.number : subject))
            forEachUnder(stroke, working, factor,
                         [&](int x, int y) { result.at(x, y) = stroke.subject ? 1 : -1; });
    return result;
}

std::set<int> SeedInput::strokeSubjects() const
{
    std::set<int> numbers;
    if (!strokeMask.empty())
        numbers.insert(subject);
    for (const Stroke &stroke : strokes)
        numbers.insert(stroke.number != 0 ? stroke.number : subject);
    return numbers;
}

} // namespace mrf
