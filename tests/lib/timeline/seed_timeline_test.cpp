// SPDX-License-Identifier: MIT

#include "disc_mask.h"
#include "image/samples.h"
#include "support.h"
#include "timeline/seed_timeline.h"

namespace mrf::test {
namespace {

using namespace std::chrono_literals;

TEST(SeedHistory, KeepsTheFirstAndTheLatest)
{
    SeedHistory history;
    const auto maskAt = [](int i) {
        return bytesOf({37, 5}, [i](int x, int y) { return x / 3 * y + i; });
    };
    for (int i = 0; i < 200; ++i)
        history.record(i * 1s, {.mask = maskAt(i)}, i == 0);
    EXPECT_TRUE(history.find(-1s, 0s).value().first);
    EXPECT_TRUE(history.find(-1s, 0s).value().input.mask == maskAt(0));
    EXPECT_TRUE(history.find(190s, 195s).value().input.mask == maskAt(195));
    EXPECT_FALSE(history.find(0s, 100s));
    EXPECT_FALSE(history.find(199s, 300s));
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
        const PlaneU8 grey(kDiscFrame, 128);
        const FrameView view{kDiscFrame, {viewOf(grey), viewOf(grey), viewOf(grey)}, {}};
        return timeline.step(view, {frame * kDuration, frame * kDuration, kDuration}, seeds, {},
                             false);
    }

    SeedTimeline timeline;
};

TEST_F(Timeline, ReplaysEachSeedOnItsFrameAfterASeekToTheFirst)
{
    seek();
    for (int frame = 0; frame < 10; ++frame) {
        const SeedInput seed = step(frame).seed;
        EXPECT_TRUE(seed.mask == (frame == 0 ? disc() : PlaneU8())) << frame;
        EXPECT_EQ(seed.box, frame == 5 ? kBox : Box()) << frame;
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
        EXPECT_TRUE(seed.mask.empty()) << frame;
        EXPECT_EQ(seed.box, frame == 5 ? kBox : Box()) << frame;
        EXPECT_FLOAT_EQ(seconds, 0.04F) << frame;
        EXPECT_FALSE(step(frame + 1).seed.discontinuity) << frame;
    }
}

TEST_F(Timeline, ReportsNoDiscontinuityForAContiguousSegmentOrDroppedFrames)
{
    seek();
    EXPECT_FALSE(step(10).seed.discontinuity);
    const auto [seed, seconds] = step(13);
    EXPECT_FALSE(seed.discontinuity);
    EXPECT_FLOAT_EQ(seconds, 0.12F);
}

TEST_F(Timeline, ReplaysNothingInAnotherStream)
{
    timeline.startStream();
    for (int frame = 0; frame < 10; ++frame)
        EXPECT_FALSE(step(frame).seed.marksSubject()) << frame;
}

} // namespace
} // namespace mrf::test
