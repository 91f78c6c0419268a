// SPDX-License-Identifier: MIT

#include "rig.h"

namespace mrf::test {
namespace {

TEST(Preview, IsTheOverlayAndLeavesTheProgrammeAlone)
{
    for (const Video &video : {Video{"NV12"}, Video{"v210", 128, 96, ",interlace-mode=interleaved"},
                               Video{"RGB", 131, 97}, Video{"GRAY8"}, Video{"AYUV64"}}) {
        for (const std::string more : {"max-subjects=1", "max-subjects=2 despill=true"}) {
            SCOPED_TRACE(video.format + " " + more);
            const Rig rig(seeded(more), video);
            const Port preview(rig.element(), nullptr, "preview_src");
            const Rig plain(seeded(more), video);
            const Rig overlay(seeded(more + " output=overlay"), video);
            for (int frame = 0; frame < 2; ++frame) {
                EXPECT_TRUE(rig.play(frame).pixels == plain.play(frame).pixels);
                const Image shown = preview.pull();
                const Image expected = overlay.play(frame);
                EXPECT_EQ(shown.format(), expected.format());
                EXPECT_EQ(shown.buffer->pts, frame * kPeriod);
                EXPECT_TRUE(shown.pixels == expected.pixels);
            }
        }
    }
}

TEST(Preview, MarksTheGarbageRedAndTheHoldoutCyan)
{
    const Rig rig("mrfpropagate output=mask", {"RGBx"});
    const Port preview(rig.element(), nullptr, "preview_src");
    const Buffer grey = rig.video.paint([](int, int) { return Pixel{255, 128, 128, 128}; });
    int frame = 0;
    for (const char *matte : {"holdout-location", "garbage-location"}) {
        rig.set(matte, maskFile("exact/grey.png"));
        rig.processAt(grey, frame++);
        const Image shown = preview.pull();
        const auto [alpha, red, green, blue] = shown.at(40, 48);
        EXPECT_EQ(red > green + 15, matte[0] == 'g');
        EXPECT_EQ(green > red + 15, matte[0] == 'h');
        EXPECT_EQ(shown.at(120, 5)[1], 128);
    }
}

} // namespace
} // namespace mrf::test
