// SPDX-License-Identifier: MIT

// n-threads and speed-preset, and what uses the CPU.

#include <ctime>
#include <future>

#include "rig.h"

namespace mrf::test {
namespace {

using namespace std::chrono_literals;

// Large enough for every stage to divide its work, and of no round size.
const Video kLarge{"I420", 854, 482};

// Allows for a sanitizer's own thread.
constexpr double kIdleSeconds = 0.003;

double secondsOn(clockid_t clock)
{
    timespec now{};
    clock_gettime(clock, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

/// The CPU time of all threads but this one while it does `work`.
double secondsElsewhere(const std::function<void()> &work)
{
    const auto elsewhere = [] {
        return secondsOn(CLOCK_PROCESS_CPUTIME_ID) - secondsOn(CLOCK_THREAD_CPUTIME_ID);
    };
    const double before = elsewhere();
    work();
    return elsewhere() - before;
}

/// The subject moves, leaves and comes back.
std::vector<Buffer> footage()
{
    std::vector<Buffer> frames;
    for (int frame = 0; frame < 8; ++frame) {
        const Disc subject = frame == 4 || frame == 5 ? Disc{-99, 0} : Disc::at(frame);
        frames.push_back(timed(sceneFrame(kLarge, subject), frame));
    }
    return frames;
}

/// A checksum of each output buffer, with n-threads going round `counts` from frame to frame.
std::vector<std::string> checksums(const std::vector<Buffer> &frames, const std::string &properties,
                                   const std::vector<int> &counts)
{
    const Rig rig(seeded(properties), kLarge);
    std::vector<std::string> sums;
    for (const Buffer &frame : frames) {
        rig.set("n-threads", std::to_string(counts[sums.size() % counts.size()]));
        EXPECT_EQ(rig.push(frame), GST_FLOW_OK);
        const Buffer out = own(gst_harness_pull(rig.harness));
        GstMapInfo map;
        gst_buffer_map(out.get(), &map, GST_MAP_READ);
        g_autofree char *sum = g_compute_checksum_for_data(G_CHECKSUM_MD5, map.data, map.size);
        gst_buffer_unmap(out.get(), &map);
        sums.emplace_back(sum);
    }
    return sums;
}

TEST(Threads, NeverChangeAByteOfTheOutput)
{
    const std::vector<Buffer> frames = footage();
    const auto expected = checksums(frames, "", {1});
    EXPECT_NE(expected[2], expected[3]);
    for (const int count : {2, 3, 0})
        EXPECT_EQ(checksums(frames, "", {count}), expected) << count;
}

TEST(Threads, MayBeChangedWhilePlayingWithAnySettings)
{
    const std::vector<Buffer> frames = footage();
    for (const char *properties : {"speed-preset=fast", "speed-preset=best", "method=classic",
                                   "grow=3 feather=4 blank-hidden=true despill=true"})
        EXPECT_EQ(checksums(frames, properties, {2, 3, 3, 0, 1}),
                  checksums(frames, properties, {1}))
            << properties;
}

TEST(Threads, WithOneNoOtherThreadWorks)
{
    const std::vector<Buffer> frames = footage();
    for (const std::string &launch :
         {seeded(), seeded("method=classic"), std::string("mrfpropagate auto-seed=face"),
          std::string("mrfpropagate auto-seed=motion")}) {
        if (!kHaveOpenCv && launch.ends_with("auto-seed=face"))
            continue;
        const Rig rig(launch, kLarge);
        const auto play = [&] {
            for (const Buffer &frame : frames)
                rig.push(frame);
        };
        EXPECT_LT(secondsElsewhere(play), kIdleSeconds) << launch;
    }
}

TEST(Threads, NoneSpinsBetweenFramesOrWhileAFrameWaitsForItsMask)
{
    const Rig rig(seeded("n-threads=3"));
    rig.play(0, 2);
    const Port masks(rig.element(), "mask_sink", nullptr);
    const Buffer frame = timed(sceneFrame(rig.video, Disc::at(3)), 3);
    auto flow = std::async(std::launch::async, [&] { return rig.push(frame); });
    const auto wait = [&] { EXPECT_EQ(flow.wait_for(100ms), std::future_status::timeout); };
    wait();
    EXPECT_LT(secondsElsewhere(wait), kIdleSeconds);
    masks.send(gst_event_new_eos());
    EXPECT_EQ(flow.get(), GST_FLOW_OK);
}

} // namespace
} // namespace mrf::test
