// SPDX-License-Identifier: MIT

#include "disc_mask.h"
#include "support.h"
#include "synthetic_scene.h"
#include "timeline/seed_timeline.h"

namespace mrf::test {
namespace {

using namespace std::chrono_literals;

SeedQueue queueOf(SeedInput input)
{
    SeedQueue queue;
    queue.push(std::move(input));
    return queue;
}

/// The only mask or box of a frame, or nothing.
SeedInput markOf(const SeedQueue &queue)
{
    EXPECT_LE(queue.marks.size(), 1U);
    return queue.marks.empty() ? SeedInput{} : queue.marks[0];
}

Image3U8 greyPicture()
{
    const PlaneU8 grey(kDiscFrame, 128);
    return {grey, grey, grey};
}

TEST(SeedHistory, KeepsTheFirstAndTheLatest)
{
    SeedHistory history;
    const Image3U8 picture = greyPicture();
    const FrameView frame = frameOf(picture);
    const auto maskAt = [](int i) {
        return bytesOf({37, 5}, [i](int x, int y) { return x / 3 * y + i; });
    };
    for (int i = 0; i < 200; ++i)
        history.record(i * 1s, frame, queueOf({.mask = maskAt(i)}), i == 0);
    EXPECT_TRUE(history.find(-1s, 0s, frame).value().first);
    EXPECT_TRUE(markOf(history.find(-1s, 0s, frame).value().input).mask == maskAt(0));
    EXPECT_TRUE(markOf(history.find(190s, 195s, frame).value().input).mask == maskAt(195));
    EXPECT_FALSE(history.find(0s, 100s, frame));
    EXPECT_FALSE(history.find(199s, 300s, frame));
}

TEST(SeedHistory, GivesASeedOnlyToThePictureThatItWasMadeFor)
{
    SyntheticScene scene;
    scene.render({{{{120, 68}}}});
    for (const SeedInput &seed : {SeedInput{.mask = scene.truth()}, {.box = {90, 26, 150, 110}}}) {
        SeedHistory history;
        scene.render({{{{120, 68}}}});
        history.record(0s, frameOf(scene.frame()), queueOf(seed), true);
        const auto isReplayed = [&](const FrameSpec &spec) {
            scene.render(spec);
            return history.find(-1s, 0s, frameOf(scene.frame())).has_value();
        };
        EXPECT_TRUE(isReplayed({{{{120, 68}}}}));
        EXPECT_TRUE(isReplayed({.blobs = {{{123, 68}}}, .camera = {2, 0}, .gain = 1.1F}));
        EXPECT_FALSE(isReplayed({})) << "the same room, empty";
        EXPECT_FALSE(isReplayed({{{{40, 68}}}})) << "the subject elsewhere";
        EXPECT_FALSE(isReplayed({.blobs = {}, .background = 1})) << "another room";
    }
}

/// A timeline that has played frames 0 to 9, with a mask on frame 0 and a box on frame 5.
class Timeline : public testing::Test {
protected:
    static constexpr SeedTimeline::Time kDuration = 40ms;
    static constexpr Box kBox{10, 20, 30, 40};

    Timeline()
    {
        seek();
        step(0, {{.mask = disc()}});
        for (int frame = 1; frame < 10; ++frame)
            step(frame, {{.box = frame == 5 ? kBox : Box()}});
    }

    void seek() { timeline.startSegment(); }

    SeedTimeline::Step step(int frame, std::vector<SeedInput> seeds = {})
    {
        const Image3U8 picture = greyPicture();
        return timeline.step(frameOf(picture), {frame * kDuration, frame * kDuration, kDuration},
                             seeds, {}, false);
    }

    SeedTimeline timeline;
};

TEST_F(Timeline, ReplaysEachSeedOnItsFrameAfterASeekToTheFirst)
{
    seek();
    for (int frame = 0; frame < 10; ++frame) {
        const SeedQueue seed = step(frame).seeds;
        EXPECT_TRUE(markOf(seed).mask == (frame == 0 ? disc() : PlaneU8())) << frame;
        EXPECT_EQ(markOf(seed).box, frame == 5 ? kBox : Box()) << frame;
        EXPECT_EQ(seed.reset, frame == 0) << frame;
        EXPECT_FALSE(seed.discontinuity) << frame;
    }
}

TEST_F(Timeline, ReportsADiscontinuityOnceAfterASeekElsewhere)
{
    for (const int frame : {30, 2, 5}) {
        seek();
        const auto [seed, seconds] = step(frame);
        EXPECT_TRUE(seed.discontinuity) << frame;
        EXPECT_FALSE(seed.reset) << frame;
        EXPECT_TRUE(markOf(seed).mask.empty()) << frame;
        EXPECT_EQ(markOf(seed).box, frame == 5 ? kBox : Box()) << frame;
        EXPECT_FLOAT_EQ(seconds, 0.04F) << frame;
        EXPECT_FALSE(step(frame + 1).seeds.discontinuity) << frame;
    }
}

TEST_F(Timeline, ReportsNoDiscontinuityForAContiguousSegmentOrDroppedFrames)
{
    seek();
    EXPECT_FALSE(step(10).seeds.discontinuity);
    const auto [seed, seconds] = step(13);
    EXPECT_FALSE(seed.discontinuity);
    EXPECT_FLOAT_EQ(seconds, 0.12F);
}

TEST_F(Timeline, ANewMaskReplacesTheStoredOneOnlyOfItsOwnSubject)
{
    seek();
    EXPECT_EQ(step(0, {{.mask = disc(), .subject = 2}}).seeds.marks.size(), 2U);
    seek();
    EXPECT_EQ(step(0).seeds.marks.size(), 2U);
    seek();
    EXPECT_EQ(markOf(step(0, {{.box = kBox}}).seeds).box, kBox);
}

TEST(LateSeed, IsDroppedIfTheShotHasChangedSinceItsFrame)
{
    for (const int background : {0, 1}) {
        SyntheticScene scene;
        SeedTimeline timeline;
        timeline.expectLateMasks(true);
        scene.render({{{{120, 68}}}});
        const SeedInput late{.mask = scene.truth(), .guide = scene.truth(), .time = 0ms};
        for (int frame = 0; frame < 40; ++frame) {
            const bool isCut = background != 0 && frame >= 2;
            scene.render(isCut ? FrameSpec{.blobs = {}, .background = 1, .gain = 0.5F}
                               : FrameSpec{{{{120, 68}}}});
            std::vector<SeedInput> seeds{frame == 4 || frame == 39 ? late : SeedInput{}};
            const bool isSent = seeds[0].marksSubject();
            const SeedQueue last = timeline
                                       .step(frameOf(scene.frame()),
                                             {frame * 40ms, frame * 40ms, 40ms}, seeds, {}, false)
                                       .seeds;
            EXPECT_EQ(last.marksSubject(), isSent && !isCut) << frame;
        }
    }
}

TEST_F(Timeline, ReplaysNothingInAnotherStream)
{
    timeline.startStream();
    for (int frame = 0; frame < 10; ++frame)
        EXPECT_FALSE(step(frame).seeds.marksSubject()) << frame;
}

} // namespace
} // namespace mrf::test
