// SPDX-License-Identifier: MIT

#include "cues/sides.h"

#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/reduce.h"
#include "image/warp.h"

namespace mrf {
namespace {

// Local statistics vary slowly, so they are kept this much coarser than the window.
constexpr float kCoarseness = 4;
// Keeps a division finite where one side is nowhere near.
constexpr float kTinyShare = 1e-12F;

} // namespace

Sides::Sides(Field inside, Field outside, float radius)
    : inside_(std::move(inside)), outside_(std::move(outside)), radius_(radius),
      insideShare_(gathered(inside_) + kTinyShare), outsideShare_(gathered(outside_) + kTinyShare)
{
}

Field Sides::meanInside(const Field &measure) const
{
    return enlarged(gathered(measure * inside_) / insideShare_);
}

Field Sides::meanOutside(const Field &measure) const
{
    return enlarged(gathered(measure * outside_) / outsideShare_);
}

Field Sides::whereItSeparates(const Field &measure) const
{
    const Field separation =
        gathered(measure * inside_) / insideShare_ - gathered(measure * outside_) / outsideShare_;
    return enlarged(separation) * measure;
}

Field Sides::gathered(const Field &field) const
{
    return spread(sample(field, Viewport::covering(field.size(), kCoarseness)),
                  radius_ / kCoarseness);
}

Field Sides::enlarged(const Field &coarse) const
{
    return enlarge(coarse, inside_.size(), {}, 1 / kCoarseness);
}

} // namespace mrf
