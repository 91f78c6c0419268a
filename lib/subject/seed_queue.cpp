// SPDX-License-Identifier: MIT

#include "subject/seed_queue.h"

#include <functional>

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "propagate/settings.h"

namespace mrf {
namespace {

// Downscaling fades a thin stroke, so a difference of this many levels counts as painted.
constexpr int kMinStrokeLevel = 12;
// Both accumulate while no frames flow. The first allows for minutes of dragging.
constexpr size_t kMaxStrokes = 10'000;
constexpr ptrdiff_t kMaxUnnamedBoxes = kMaxSubjects;

bool replaces(const SeedInput &later, const SeedInput &earlier)
{
    return later.subject == 0 ? !later.mask.empty()
                              : later.restarts() && later.subject == earlier.subject;
}

bool isUnnamedBox(const SeedInput &mark)
{
    return mark.subject == 0 && !mark.box.empty();
}

} // namespace

PlaneU8 overlayStrokes(const PlaneU8 &earlier, PlaneU8 later)
{
    const PlaneU8 below = resize(earlier, later.size());
    for (int y = 0; y < later.height(); ++y)
        for (int x = 0; x < later.width(); ++x)
            if (std::abs(later.at(x, y) - kUnpainted) <= kMinStrokeLevel)
                later.at(x, y) = below.at(x, y);
    return later;
}

void SeedQueue::push(SeedInput input)
{
    if (std::exchange(input.reset, false)) {
        *this = {};
        reset = true;
    }
    discontinuity |= std::exchange(input.discontinuity, false);
    if (!input.detections.empty())
        detections = std::exchange(input.detections, {});
    if (!input.guide.empty())
        guide = std::exchange(input.guide, {});
    for (Stroke stroke : std::exchange(input.strokes, {})) {
        stroke.number = stroke.number != 0 ? stroke.number : input.subject;
        if (strokes.size() < kMaxStrokes)
            strokes.push_back(stroke);
    }
    if (!input.marksSubject())
        return;

    ptrdiff_t boxes = std::ranges::count_if(marks, isUnnamedBox) + (isUnnamedBox(input) ? 1 : 0);
    for (SeedInput &earlier : marks) {
        if (replaces(input, earlier) || (isUnnamedBox(earlier) && boxes-- > kMaxUnnamedBoxes)) {
            earlier.mask = earlier.labels = {};
            earlier.box = {};
        }
        if (earlier.subject == input.subject && earlier.hasStrokes() && input.hasStrokes())
            input.strokeMask =
                overlayStrokes(std::exchange(earlier.strokeMask, {}), std::move(input.strokeMask));
    }
    std::erase_if(marks, std::not_fn(&SeedInput::marksSubject));
    marks.push_back(std::move(input));
}

std::vector<SeedInput> SeedQueue::take()
{
    SeedQueue all = std::exchange(*this, {});
    all.marks.insert(all.marks.begin(), {.strokes = std::move(all.strokes),
                                         .guide = std::move(all.guide),
                                         .detections = std::move(all.detections),
                                         .reset = all.reset,
                                         .discontinuity = all.discontinuity});
    return std::move(all.marks);
}

std::set<int> SeedQueue::strokeSubjects() const
{
    std::set<int> numbers;
    for (const SeedInput &mark : marks)
        if (mark.hasStrokes())
            numbers.insert(mark.subject);
    for (const Stroke &stroke : strokes)
        numbers.insert(stroke.number);
    return numbers;
}

PlaneF SeedQueue::strokesOn(Size working, int factor, int number) const
{
    PlaneF result(working, 0);
    for (const SeedInput &mark : marks) {
        if (!mark.hasStrokes() || mark.subject != number)
            continue;
        const PlaneF levels = toFloats(resize(mark.strokeMask, working)) - float{kUnpainted};
        result = greater(levels, float{kMinStrokeLevel}) - greater(float{-kMinStrokeLevel}, levels);
    }
    for (const Stroke &stroke : strokes)
        if (stroke.number == number)
            forEachUnder(stroke, working, factor,
                         [&](int x, int y) { result.at(x, y) = stroke.subject ? 1 : -1; });
    return result;
}

} // namespace mrf
