// SPDX-License-Identifier: MIT

#include "seed/marks.h"

#include "image/arithmetic.h"
#include "image/reduce.h"

namespace mrf {
namespace {

// A thin stroke is faint once its picture is scaled down; this many levels of it are enough.
constexpr float kFaintestStroke = 12;

} // namespace

Marks Marks::ofMask(BytePlane mask)
{
    Marks marks;
    marks.mask = std::move(mask);
    return marks;
}

void Marks::add(Marks later)
{
    if (!later.mask.empty() || !later.box.empty()) {
        mask = std::move(later.mask);
        box = later.box;
    }
    if (!later.painting.empty())
        painting = std::move(later.painting);
    if (!later.guide.empty())
        guide = std::move(later.guide);
    strokes.insert(strokes.end(), later.strokes.begin(), later.strokes.end());
}

Field Marks::strokesOn(Size scene, int factor) const
{
    Field result(scene, 0);
    if (!painting.empty()) {
        const Field levels = toField(resize(painting, scene)) - float{kUnpainted};
        result = above(levels, kFaintestStroke) - above(-kFaintestStroke, levels);
    }
    for (const Stroke &stroke : strokes)
        forEachUnder(stroke, scene, factor,
                     [&](int x, int y) { result.at(x, y) = stroke.subject ? 1 : -1; });
    return result;
}

} // namespace mrf
