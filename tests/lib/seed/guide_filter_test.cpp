// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"
#include "seed/guide_filter.h"
#include "support.h"

namespace mrf::test {
namespace {

TEST(GuideComponentFilter, ADistractorThatMergesWithTheSubjectStaysOut)
{
    const auto columns = [](int begin, int end) {
        PlaneF plane({60, 10}, 0);
        paste(PlaneF({end - begin, 10}, 1), begin, 0, plane);
        return plane;
    };
    const PlaneF subject = columns(10, 20);
    EXPECT_EQ(sum(GuideComponentFilter()(columns(10, 30), subject)), 200);
    GuideComponentFilter filter;
    EXPECT_TRUE(filter(subject + columns(30, 40), subject) == subject);
    for (int second = 0; second < 10; ++second) {
        filter.pass(1);
        EXPECT_TRUE(greater(filter(columns(10, 30), subject), 0.5F) == subject);
    }
}

} // namespace
} // namespace mrf::test
