// SPDX-License-Identifier: MIT

#include "framer.h"

#include <random>

#include <gtest/gtest.h>

namespace mrf::tools::camera {
namespace {

constexpr Size kFrame{1280, 720};
constexpr double kAspect = 16.0 / 9;
constexpr float kPeriod = 1.0F / 30;
const Box kCaller = Box::of({300, 300}).moved(800, 300);

Box settle(Framer &framer, const Box &people)
{
    Box crop;
    for (int frame = 0; frame < 300; ++frame)
        crop = framer.crop(kFrame, kAspect, people, true, kPeriod);
    return crop;
}

TEST(Framer, StaysInsideTheFrameAndMovesGently)
{
    std::mt19937 random(1);
    Framer framer;
    Box people;
    Box last = Box::of(kFrame);
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    for (int frame = 0; frame < 3000; ++frame) {
        if (frame % 50 == 0)
            people = Box::of({below(600), below(400)}).moved(below(680), below(320));
        const Box crop = framer.crop(kFrame, kAspect, people, true, kPeriod);
        ASSERT_EQ(crop.joined(Box::of(kFrame)), Box::of(kFrame));
        ASSERT_NEAR(crop.width(), crop.height() * kAspect, 4);
        ASSERT_LT(std::abs(crop.left - last.left), kFrame.width / 30);
        last = crop;
    }
}

TEST(Framer, ClosesInOnACallerAndIgnoresSmallMoves)
{
    Framer framer;
    const Box crop = settle(framer, kCaller);
    EXPECT_LT(crop.width(), 800);
    EXPECT_EQ(crop.joined(kCaller), crop);
    EXPECT_EQ(settle(framer, kCaller.moved(-20, 10)), crop);
    EXPECT_EQ(settle(framer, {}), Box::of(kFrame));
}

TEST(Framer, CropsACameraOfAnotherShapeAboutItsCentre)
{
    EXPECT_EQ(Framer().crop({640, 480}, kAspect, kCaller, false, kPeriod),
              Box::of({640, 360}).moved(0, 60));
}

} // namespace
} // namespace mrf::tools::camera
