// SPDX-License-Identifier: MIT

// Plays many small frames with a new seed now and then. It fails if memory or time per frame
// moves away from its value at frame 5,000, or if the subject is no longer tracked.
//
// usage: soak FRAMES [--untimed]

#include <ctime>
#include <fstream>
#include <optional>

#include <gst/check/gstharness.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "scene.h"

using namespace mrf::test;

namespace {

constexpr int kWindow = 5000;
constexpr int kFramesPerSeed = 250;
constexpr int kSceneFrames = 40;
// A multiple of both, so that the two timed stretches hold the same work.
constexpr int kTimedFrames = 2000;
constexpr double kMaxGrowthMegabytes = 2;
constexpr double kMaxTimeChange = 0.1;
constexpr double kMinIou = 0.7;

double residentMegabytes()
{
    double total = 0;
    double resident = 0;
    std::ifstream("/proc/self/statm") >> total >> resident;
    return resident * getpagesize() / 1e6;
}

GstHarness *newHarness()
{
    const char *launch = g_getenv("SOAK_ELEMENT");
    GstElement *element = gst_parse_launch(launch ? launch : "mrfpropagate", nullptr);
    if (!element || GST_IS_BIN(element))
        g_error("SOAK_ELEMENT must be one element with its properties");
    GstHarness *harness = gst_harness_new_with_element(element, "sink", "src");
    gst_object_unref(element);
    return harness;
}

class Player {
public:
    Player()
    {
        for (int frame = 0; frame < kSceneFrames; ++frame)
            frames_.push_back(sceneFrame(video_, Disc::at(frame)));
        gst_harness_set_src_caps(harness_.get(), gst_caps_ref(video_.caps().get()));
    }

    /// Returns the milliseconds of CPU that a frame took.
    double play(int count)
    {
        const std::clock_t start = std::clock();
        for (const int end = frame_ + count; frame_ < end; ++frame_) {
            if (frame_ % kFramesPerSeed == 0)
                setMask(harness_->element, mask_, maskFrame(mask_, Disc::at(frame_)));
            const Buffer in =
                timed(own(gst_buffer_copy(frames_[frame_ % kSceneFrames].get())), frame_);
            out_ = own(gst_harness_push_and_pull(harness_.get(), gst_buffer_ref(in.get())));
        }
        return 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / count;
    }

    int frame() const { return frame_; }

    double iou() const
    {
        return Image(out_, own(gst_pad_get_current_caps(harness_->sinkpad)).get())
            .iou(Disc::at(frame_ - 1));
    }

private:
    Video video_{"I420", 48, 36};
    Video mask_{"GRAY8", 48, 36};
    std::shared_ptr<GstHarness> harness_{newHarness(), gst_harness_teardown};
    std::vector<Buffer> frames_;
    Buffer out_;
    int frame_ = 0;
};

/// A copy of this process as it is now, which sleeps until it is timed against the original. The
/// two then share one core, so whatever else the machine is doing slows both alike.
class EarlierCopy {
public:
    explicit EarlierCopy(Player &player) : player_(player)
    {
        std::array<int, 2> ends{};
        const bool connected = socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends.data()) == 0;
        const pid_t child = connected ? fork() : -1;
        if (child < 0)
            g_error("cannot fork");
        socket_ = ends[child == 0];
        close(ends[child != 0]);
        if (child > 0)
            return;
        if (int core = 0; read(socket_, &core, sizeof core) > 0) {
            const double time = playOn(core);
            send(socket_, &time, sizeof time, 0);
        }
        _exit(0);
    }

    /// The original's time per frame over the copy's.
    double timeRatio()
    {
        const int core = sched_getcpu();
        send(socket_, &core, sizeof core, 0);
        const double original = playOn(core);
        double copy = 0;
        if (read(socket_, &copy, sizeof copy) <= 0)
            g_error("the copy of this process has died");
        return original / copy;
    }

private:
    double playOn(int core)
    {
        cpu_set_t cores;
        CPU_ZERO(&cores);
        CPU_SET(core, &cores);
        sched_setaffinity(0, sizeof cores, &cores);
        return player_.play(kTimedFrames);
    }

    Player &player_;
    int socket_;
};

bool soak(int frames, bool timeIt)
{
    Player player;
    std::optional<EarlierCopy> earlier;
    double baseline = 0;
    while (player.frame() < frames) {
        const double milliseconds = player.play(kWindow);
        const double iou = player.iou();
        if (player.frame() == kWindow) {
            if (timeIt)
                earlier.emplace(player);
            baseline = residentMegabytes();
        }
        const double growth = residentMegabytes() - baseline;
        g_print("frame %7d: %+.2f MB, %.3f ms a frame, IoU %.2f\n", player.frame(), growth,
                milliseconds, iou);
        if (growth > kMaxGrowthMegabytes || iou < kMinIou)
            return false;
    }
    if (!earlier)
        return true;
    const double ratio = earlier->timeRatio();
    g_print("A frame now takes %.3f times what it did at frame %d.\n", ratio, kWindow);
    return std::abs(ratio - 1) <= kMaxTimeChange;
}

} // namespace

int main(int argc, char **argv)
{
    // With huge pages, one more byte in use can show as more than the limit.
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
    gst_init(&argc, &argv);
    const bool untimed = argc == 3 && g_str_equal(argv[2], "--untimed");
    const int frames = argc == 2 || untimed ? atoi(argv[1]) : 0;
    if (frames < 2 * kWindow) {
        g_printerr("usage: %s FRAMES [--untimed], with at least %d frames\n", argv[0], 2 * kWindow);
        return 2;
    }
    return soak(frames, !untimed) ? 0 : 1;
}
