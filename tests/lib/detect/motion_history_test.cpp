// SPDX-License-Identifier: MIT

#include "detect/motion_history.h"

#include "image/arithmetic.h"
#include "support.h"
#include "synthetic_scene.h"

namespace mrf::test {
namespace {

/// Whether the ellipse counts as having moved, at any time in a second.
bool moves(const std::function<FrameSpec(float seconds)> &script, float noise = 2)
{
    SyntheticScene scene({240, 136}, noise);
    MotionHistory history;
    bool moved = false;
    for (int step = 0; step <= 5; ++step) {
        scene.render(script(0.2F * static_cast<float>(step)));
        EXPECT_TRUE(history.advance(0.2F));
        moved |= history.hasMoved(scene.frame(), greater(toFloats(scene.truth()), 127.0F));
        history.add(scene.frame(), {});
    }
    return moved;
}

TEST(MotionHistory, NoticesASlowSwayAndAnArrival)
{
    EXPECT_TRUE(moves([](float t) { return FrameSpec{{{{120 + 3 * t, 68}}}}; }));
    EXPECT_TRUE(moves([](float t) { return FrameSpec{{{{t < 0.5F ? -200.0F : 120, 68}}}}; }));
}

TEST(MotionHistory, IgnoresNoiseAndLight)
{
    EXPECT_FALSE(moves([](float) { return FrameSpec{{{{120, 68}}}}; }, 8));
    EXPECT_FALSE(moves([](float t) {
        return FrameSpec{.blobs = {{{120, 68}}}, .gain = t < 0.5F ? 1 : 0.6F};
    }));
}

TEST(MotionHistory, IgnoresTheCamerasMotion)
{
    SyntheticScene scene({300, 136});
    scene.render({{{{130, 68}}}});
    MotionHistory history;
    for (int shift = 0; shift < 20; shift += 3) {
        const auto view = [&](const PlaneU8 &plane) {
            return crop(plane, {shift, 0, shift + 240, 136});
        };
        const Image3U8 image = eachChannel(scene.frame(), view);
        history.advance(0.2F);
        EXPECT_FALSE(history.hasMoved(image, greater(toFloats(view(scene.truth())), 127.0F)));
        history.add(image, {});
    }
}

TEST(MotionHistory, IsActiveOnlyAfterAChangeOutsideTheSubjects)
{
    for (const bool isKnown : {false, true}) {
        SyntheticScene scene;
        MotionHistory history;
        for (int step = 0; step < 14; ++step) {
            scene.render({{{{step < 3 ? 60.0F : 160, 68}}}});
            history.advance(0.2F);
            history.add(scene.frame(), isKnown ? toFloats(scene.truth()) / 255.0F : PlaneF());
            EXPECT_EQ(history.isActive(), !isKnown && step >= 3 && step < 10) << step;
        }
    }
}

} // namespace
} // namespace mrf::test
