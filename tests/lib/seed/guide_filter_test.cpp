// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"
#include "seed/guide_filter.h"
#include "support.h"

namespace mrf::test {
namespace {

PlaneF columns(int begin, int end)
{
    PlaneF plane({60, 10}, 0);
    paste(PlaneF({end - begin, 10}, 1), begin, 0, plane);
    return plane;
}

TEST(GuideComponentFilter, OnePersonKeepsAHandButNotASecondPerson)
{
    const PlaneF body = columns(10, 30);
    for (const PlaneF &other : {columns(40, 43), columns(40, 55)}) {
        const PlaneF kept = GuideComponentFilter().onePerson(body + other, body + other);
        EXPECT_TRUE(greater(kept, 0.5F) == (sum(other) < 50 ? body + other : body));
    }
}

TEST(GuideComponentFilter, OnePersonGrowsMuchOnlyUntilTheMapsAgree)
{
    GuideComponentFilter filter;
    EXPECT_TRUE(filter.onePerson(columns(10, 30), columns(10, 20)) == columns(10, 30));
    for (int map = 0; map < 2; ++map)
        filter.onePerson(columns(10, 30), columns(10, 30));
    EXPECT_TRUE(greater(filter.onePerson(columns(10, 45), columns(10, 30)), 0.5F) ==
                columns(10, 30));
}

TEST(GuideComponentFilter, ADistractorThatMergesWithTheSubjectStaysOut)
{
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
