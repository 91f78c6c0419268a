// SPDX-License-Identifier: MIT

#include "seed/model_check.h"

#include "image/arithmetic.h"

namespace mrf {
namespace {

constexpr float kEverything = 0.98F;
constexpr float kNothing = 0.0005F;

} // namespace

ModelCheck::Coverage ModelCheck::coverageOf(const PlaneU8 &probability)
{
    if (probability.empty())
        return Coverage::NotRun;
    const float marked =
        sum(greater(toFloats(probability), 127.0F)) / static_cast<float>(probability.size().area());
    return marked > kEverything ? Coverage::Everything
           : marked < kNothing  ? Coverage::Nothing
                                : Coverage::Part;
}

ModelCheck::Coverage ModelCheck::add(Coverage coverage)
{
    const bool isNew = coverage > seen_;
    seen_ = std::max(seen_, coverage);
    return isNew && coverage != Coverage::Part ? coverage : Coverage::NotRun;
}

} // namespace mrf
