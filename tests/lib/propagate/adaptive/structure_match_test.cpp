// SPDX-License-Identifier: MIT

#include "propagate/adaptive/structure_match.h"

#include <gtest/gtest.h>

#include "image/arithmetic.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

constexpr Point kMiddle{120, 68};

struct StructureMatching : testing::Test {
    /// Looks in `spec` for a subject that stood in the middle.
    std::optional<StructureMatch> match(const FrameSpec &spec)
    {
        scene.render({{{kMiddle}}});
        const Image3F reference = eachChannel(scene.frame(), toFloats);
        const PlaneF labels = truth();
        scene.render(spec);
        return matchByStructure(eachChannel(scene.frame(), toFloats), reference, labels);
    }

    PlaneF truth() const { return greater(toFloats(scene.truth()), 127.0F); }

    SyntheticScene scene;
};

TEST_F(StructureMatching, FindsASubjectThatHasMovedAndTellsWhetherTheLightHasChanged)
{
    for (const float gain : {1.0F, 0.5F, 1.3F}) {
        const auto found = match({{{kMiddle + Point{3, -2}}}, {}, 0, gain});
        if (!found)
            FAIL() << gain;
        EXPECT_GT(dot(found->labels, truth()) / sum(max(found->labels, truth())), 0.92F) << gain;
        EXPECT_EQ(found->relit, gain != 1);
    }
}

TEST_F(StructureMatching, FindsNothingInAnEmptyRoomAnotherRoomOrTheDark)
{
    EXPECT_FALSE(match({}));
    EXPECT_FALSE(match({{}, {}, 1}));
    EXPECT_FALSE(match({{{kMiddle}}, {}, 0, 0}));
}

} // namespace
} // namespace mrf::test
