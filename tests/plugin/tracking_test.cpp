// SPDX-License-Identifier: MIT

// Tracking through the element: sudden motion, camouflage, occlusion and a long absence.

#include <cmath>
#include <random>

#include "rig.h"

namespace mrf::test {
namespace {

using Texts = std::vector<std::string>;

const Video kMask{"GRAY8"};
constexpr Disc kOutOfFrame{-99, 0};
// The frames that may still have a matte after the subject has disappeared.
constexpr int kLossDelayFrames = 2;

Buffer flat(const Video &video, int level)
{
    return video.paint([=](int, int) { return Pixel{255, level, level, level}; });
}

TEST(Tracking, AStartAndAStopBringNeitherLagNorFlicker)
{
    constexpr int kMovingFrames = 9;
    constexpr int kFrames = kFrameRate + 20;
    const Rig rig("mrfpropagate output=mask", {"I420", 256, 96});
    const auto covers = [&](int frame, int x, int y) {
        return std::hypot(x - 30 - 20 * std::clamp(frame - kFrameRate, 0, kMovingFrames), y - 48) <
               24;
    };
    const Video mask{"GRAY8", 256, 96};
    setMask(rig.element(), mask, mask.paint([&](int x, int y) {
        const int level = covers(0, x, y) * 255;
        return Pixel{255, level, level, level};
    }));
    std::minstd_rand random(1);
    std::vector<int> last;
    std::array<double, 2> flicker{};
    for (int frame = 0; frame < kFrames; ++frame) {
        const Buffer picture = rig.video.paint([&](int x, int y) {
            const int noise = static_cast<int>(random() % 15) - 7;
            const int shade = (x / 5 + y / 7) % 3 * 12;
            return covers(frame, x, y) ? Pixel{255, 230 + noise, 150 + noise, 50 + noise}
                                       : Pixel{255, 30 + shade + noise, 70 + shade + noise, 110};
        });
        const std::vector<int> keys = rig.processAt(picture, frame).keys();
        double area = 0;
        double trueArea = 0;
        double centre = 0;
        double trueCentre = 0;
        int flips = 0;
        for (int i = 0; i < std::ssize(keys); ++i) {
            const int x = i % 256;
            const bool truth = covers(frame, x, i / 256);
            area += keys[i] > 127;
            centre += (keys[i] > 127) * x;
            trueArea += truth;
            trueCentre += truth * x;
            flips += frame > 1 && truth == covers(frame - 1, x, i / 256) &&
                     (keys[i] > 127) != (last[i] > 127);
        }
        EXPECT_NEAR(centre / area, trueCentre / trueArea, 1) << frame;
        flicker[frame > kFrameRate && frame <= kFrameRate + kMovingFrames] += flips / trueArea;
        last = keys;
    }
    EXPECT_LT(flicker[0] / (kFrames - kMovingFrames), 0.005) << "while still";
    EXPECT_LT(flicker[1] / kMovingFrames, 0.03) << "while moving";
}

TEST(Tracking, ACardWithTheBackgroundsColoursIsTrackedAndLeavesAClearFrame)
{
    Rig rig("mrfpropagate output=mask");
    const Image background(sceneFrame({"RGBx"}, kOutOfFrame), Video{"RGBx"}.caps().get());
    const auto onCard = [](int frame, int x, int y, int margin = 0) {
        return std::abs(x - 45 - frame) < 18 + margin && std::abs(y - 48) < 26 + margin;
    };
    setMask(rig.element(), kMask, kMask.paint([&](int x, int y) {
        const int level = onCard(0, x, y) * 255;
        return Pixel{255, level, level, level};
    }));
    for (int frame = 0; frame < 20; ++frame) {
        const Buffer picture = rig.video.paint([&](int x, int y) {
            if (!onCard(frame, x, y))
                return background.at(x, y);
            const bool pip = onCard(frame, x, y, -4) && ((x - frame) / 6 + y / 6) % 2 == 0;
            return pip ? background.at(x - frame, y) : Pixel{255, 235, 230, 220};
        });
        const Image out = rig.processAt(picture, frame);
        int wrong = 0;
        for (int y = 0; y < 96; ++y)
            for (int x = 0; x < 128; ++x)
                wrong += out.key(x, y) > 127 ? !onCard(frame, x, y, 2) : onCard(frame, x, y, -2);
        EXPECT_LT(wrong, 0.03 * 35 * 51) << frame;
    }
    const Buffer empty = sceneFrame(rig.video, kOutOfFrame);
    for (int absent = 0; absent < 20; ++absent) {
        const Image out = rig.processAt(empty, 20 + absent);
        if (absent >= kLossDelayFrames) {
            EXPECT_TRUE(out.keyIs(0)) << absent;
        }
    }
    EXPECT_EQ(rig.reports(), (Texts{"tracking", "lost"}));
}

TEST(Tracking, ASubjectIsReacquiredAfterFiveEmptyMinutes)
{
    Rig rig(seeded("output=mask"), {"I420", 64, 48});
    rig.play(0, 39);
    int frame = 40;
    const auto walk = [&](double x) {
        return rig.processAt(sceneFrame(rig.video, {x, 48}), frame++).iou({x, 48});
    };
    for (int x = 40; x > -24; x -= 4)
        walk(x);
    const Buffer empty = sceneFrame(rig.video, kOutOfFrame);
    for (int i = 0; i < 5 * 60 * kFrameRate; ++i) {
        rig.push(timed(own(gst_buffer_copy(empty.get())), frame++));
        gst_buffer_unref(gst_harness_pull(rig.harness));
    }
    EXPECT_EQ(rig.reports(), (Texts{"tracking", "lost"}));
    // The disc enters from the right, by two pixels of this video a frame. It must be reacquired
    // once its centre has reached this column, where three quarters of it are in view.
    constexpr int kReacquiredByX = 120;
    for (int x = 148; x > kReacquiredByX; x -= 4)
        walk(x);
    for (int x = kReacquiredByX; x > 90; x -= 4)
        EXPECT_GT(walk(x), kMinIou) << x;
}

TEST(Tracking, AnOccludedSubjectGivesAClearFrameAndAMessage)
{
    std::minstd_rand random(1);
    const Video video;
    const Image background(sceneFrame({"RGBx"}, kOutOfFrame), Video{"RGBx"}.caps().get());
    const Buffer board = video.paint([&](int x, int y) {
        return x > 10 && x < 100 ? Pixel{255, 90, 170, 90} : background.at(x, y);
    });
    const Buffer thumb = video.paint([&](int x, int) {
        return Pixel{255, 40 + x / 4 + static_cast<int>(random() % 9), 12, 8};
    });
    for (const auto &[name, cover] :
         {std::pair{"board", board}, {"black", flat(video, 0)}, {"thumb", thumb}}) {
        Rig rig(seeded());
        rig.play(0, 9);
        for (int hidden = 0; hidden < 20; ++hidden) {
            const Image out = rig.processAt(cover, 10 + hidden);
            if (hidden >= kLossDelayFrames) {
                EXPECT_TRUE(out.keyIs(0)) << name << ' ' << hidden;
            }
        }
        EXPECT_EQ(rig.reports(), (Texts{"tracking", "lost"})) << name;
    }
}

} // namespace
} // namespace mrf::test
