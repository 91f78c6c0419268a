// SPDX-License-Identifier: MIT

#include "base/geometry.h"
#include "support.h"

namespace mrf::test {
namespace {

TEST(Geometry, BoxesJoinAndIntersect)
{
    const Box box{1, 2, 5, 6};
    EXPECT_EQ(box.joined({}), box);
    EXPECT_EQ(Box().joined(box), box);
    EXPECT_EQ(box.joined({4, 0, 9, 3}), (Box{1, 0, 9, 6}));
    EXPECT_EQ(box.within({4, 0, 9, 3}), (Box{4, 2, 5, 3}));
    EXPECT_TRUE(box.within({7, 7, 9, 9}).empty());
}

TEST(Geometry, RoisCoverWholeParentPixels)
{
    EXPECT_EQ(Roi::covering({10, 3}, 1.5F).size, (Size{7, 2}));
    EXPECT_EQ((Roi{10, 20, 1.5F, {}}.toParent(Box{1, 1, 3, 4})), (Box{11, 21, 15, 26}));
}

} // namespace
} // namespace mrf::test
