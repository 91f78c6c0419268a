// SPDX-License-Identifier: MIT

// Plays many small frames with a new seed now and then, and compares memory and time per frame at
// the end with their values early on. Growth in memory is a failure; time is only reported.
//
// usage: soak FRAMES

#include <ctime>
#include <fstream>

#include <gst/check/gstharness.h>
#include <unistd.h>

#include "scene.h"

using namespace mrf::test;

namespace {

constexpr int kWindow = 5000;
constexpr int kFramesPerSeed = 250;
constexpr int kSceneFrames = 40;
constexpr double kMaxGrowthMegabytes = 2;

double residentMegabytes()
{
    double total = 0;
    double resident = 0;
    std::ifstream("/proc/self/statm") >> total >> resident;
    return resident * getpagesize() / 1e6;
}

} // namespace

int main(int argc, char **argv)
{
    gst_init(&argc, &argv);
    const int windows = argc == 2 ? atoi(argv[1]) / kWindow : 0;
    if (windows < 2) {
        g_printerr("usage: %s FRAMES (at least %d)\n", argv[0], 2 * kWindow);
        return 2;
    }
    const Video video{"I420", 96, 72};
    const Video mask{"GRAY8", 96, 72};
    std::vector<Buffer> scene(kSceneFrames);
    for (int frame = 0; frame < kSceneFrames; ++frame)
        scene[frame] = sceneFrame(video, Disc::at(frame));

    GstHarness *harness = gst_harness_new("mrfpropagate");
    gst_harness_set_src_caps(harness, gst_caps_ref(video.caps().get()));
    double early = 0;
    bool good = true;
    for (int window = 0, frame = 0; window < windows && good; ++window) {
        const std::clock_t start = std::clock();
        Buffer out;
        for (; frame < (window + 1) * kWindow; ++frame) {
            if (frame % kFramesPerSeed == 0)
                setMask(harness->element, mask, maskFrame(mask, Disc::at(frame)));
            const Buffer in = timed(own(gst_buffer_copy(scene[frame % kSceneFrames].get())), frame);
            out = own(gst_harness_push_and_pull(harness, gst_buffer_ref(in.get())));
        }
        const double milliseconds =
            1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / kWindow;
        const double overlap = Image(out, own(gst_pad_get_current_caps(harness->sinkpad)).get())
                                   .overlap(Disc::at(frame - 1));
        const double memory = residentMegabytes();
        early = window == 0 ? memory : early;
        good = memory < early + kMaxGrowthMegabytes && overlap > 0.7;
        g_print("frame %7d: %.2f MB, %.3f ms a frame, overlap %.2f\n", frame, memory, milliseconds,
                overlap);
    }
    gst_harness_teardown(harness);
    return good ? 0 : 1;
}
