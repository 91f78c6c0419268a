// SPDX-License-Identifier: MIT

// Does random things to a running pipeline. Any hang, error or critical warning is a failure.
//
// usage: stress STEPS [SEED]

#include <atomic>
#include <random>
#include <utility>

#include <unistd.h>

#include "scene.h"

using namespace mrf::test;

namespace {

// Generous, for sanitizers on a busy machine.
constexpr unsigned kSecondsPerStep = 60;
constexpr int kStepsPerCheck = 25;

class Stress {
public:
    explicit Stress(unsigned seed)
        : random_(seed),
          pipeline_(gst_parse_launch(
              "videotestsrc horizontal-speed=1 ! capsfilter name=caps ! mrfpropagate name=tracker "
              "! "
              "queue max-size-buffers=2 ! videoconvert ! mrfbackground name=background "
              "location=\"" MASKS_DIR "/odd/halves.png\" ! "
              "fakesink name=sink signal-handoffs=true",
              nullptr)),
          tracker_(child("tracker"))
    {
        void (*count)(GstElement *, GstBuffer *, GstPad *, Stress *) =
            [](GstElement *, GstBuffer *, GstPad *, Stress *self) { ++self->frames_; };
        g_signal_connect(child("sink"), "handoff", G_CALLBACK(count), this);
        changeCaps();
    }
    Stress(const Stress &) = delete;
    Stress &operator=(const Stress &) = delete;

    ~Stress()
    {
        gst_element_set_state(pipeline_, GST_STATE_NULL);
        gst_object_unref(pipeline_);
    }

    void step()
    {
        static constexpr std::array kActions{
            &Stress::changeState,    &Stress::seek,        &Stress::changeCaps,
            &Stress::toggleMasks,    &Stress::toggleMatte, &Stress::changeProperty,
            &Stress::changeProperty, &Stress::signal,      &Stress::toggleBackdrop};
        // Keeps a state change that is finishing by itself from touching a branch half way in or
        // out.
        GST_STATE_LOCK(pipeline_);
        (this->*kActions[below(kActions.size())])();
        GST_STATE_UNLOCK(pipeline_);
        g_usleep(below(4000));
        checkBus();
    }

    /// Returns only if frames still come out.
    void awaitFrames()
    {
        gst_element_set_state(pipeline_, GST_STATE_PLAYING);
        for (const int wanted = frames_ + 3; frames_ < wanted; g_usleep(1000))
            checkBus();
    }

    int frames() const { return frames_; }

private:
    size_t below(size_t bound) { return random_() % bound; }

    template <typename T>
    T oneOf(std::initializer_list<T> choices)
    {
        return choices.begin()[below(choices.size())];
    }

    GstElement *child(const char *name) const
    {
        g_autoptr(GstElement) element = gst_bin_get_by_name(GST_BIN(pipeline_), name);
        return element; // the pipeline holds it
    }

    void changeState()
    {
        gst_element_set_state(pipeline_,
                              oneOf({GST_STATE_NULL, GST_STATE_READY, GST_STATE_PAUSED,
                                     GST_STATE_PLAYING, GST_STATE_PLAYING, GST_STATE_PLAYING}));
    }

    void seek()
    {
        gst_element_seek_simple(pipeline_, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
                                static_cast<gint64>(below(3) * below(50) * kPeriod));
    }

    void changeCaps()
    {
        const Video video{
            oneOf({"I420", "NV12", "YUY2", "BGRA", "RGB", "GRAY8", "v210", "P010_10LE"}),
            oneOf({2, 33, 64, 161}), oneOf({1, 48, 91})};
        g_object_set(child("caps"), "caps", video.caps().get(), nullptr);
        // Frames of the old caps may be on their way.
        gst_util_set_object_arg(G_OBJECT(child("caps")), "caps-change-mode", "delayed");
    }

    void toggleMasks()
    {
        toggle(
            tracker_, "mask_sink", masks_,
            oneOf({"videotestsrc pattern=ball num-buffers=1 ! video/x-raw,width=64,height=48 ! "
                   "identity",
                   "videotestsrc pattern=ball ! video/x-raw,width=64,height=48,framerate=5/1 ! "
                   "identity",
                   "videotestsrc pattern=circular ! video/x-raw,width=32,height=32 ! identity"}));
    }

    void toggleMatte()
    {
        const size_t index = below(mattes_.size());
        toggle(tracker_, std::array{"mask_src", "mask_src_1", "mask_src_3", "preview_src"}[index],
               mattes_[index],
               oneOf({"queue max-size-buffers=2 leaky=downstream ! fakesink async=false",
                      "queue leaky=downstream ! video/x-raw,format=UYVY ! fakesink async=false"}));
    }

    void toggleBackdrop()
    {
        toggle(
            child("background"), "backdrop_sink", backdrop_,
            oneOf(
                {"videotestsrc num-buffers=1 ! video/x-raw,format=v210,width=7,height=3 ! identity",
                 "videotestsrc ! video/x-raw,format=I420,width=33,height=70,framerate=5/1 ! "
                 "identity",
                 "videotestsrc ! video/x-raw,format=BGRx,width=90,height=1 ! identity"}));
    }

    void toggle(GstElement *element, const char *padName, GstElement *&branch, const char *launch)
    {
        if (branch) {
            g_autoptr(GstPad) pad = gst_element_get_static_pad(element, padName);
            // Off the bus first, so that its not-linked error is not posted.
            g_autoptr(GstElement) leaving =
                GST_ELEMENT(gst_object_ref(std::exchange(branch, nullptr)));
            gst_element_set_bus(leaving, nullptr);
            gst_element_release_request_pad(element, pad);
            gst_bin_remove(GST_BIN(pipeline_), leaving);
            gst_element_set_state(leaving, GST_STATE_NULL);
            return;
        }
        branch = gst_parse_bin_from_description(launch, TRUE, nullptr);
        gst_element_set_locked_state(branch, TRUE);
        gst_bin_add(GST_BIN(pipeline_), branch);
        const bool isSource = branch->numsrcpads > 0;
        if (isSource && !gst_element_link_pads(branch, "src", element, padName))
            g_error("cannot link %s", padName);
        gst_element_set_locked_state(branch, FALSE);
        gst_element_sync_state_with_parent(branch);
        if (!isSource && !gst_element_link_pads(element, padName, branch, "sink"))
            g_error("cannot link %s", padName);
    }

    void changeProperty()
    {
        const auto set = [this](const char *element, const char *name,
                                std::initializer_list<const char *> values) {
            if (below(4) == 0)
                gst_util_set_object_arg(G_OBJECT(child(element)), name, oneOf(values));
        };
        set("tracker", "output", {"alpha", "mask", "overlay", "labels"});
        set("tracker", "max-subjects", {"1", "2", "16"});
        set("tracker", "seed-subject", {"0", "0", "2"});
        set("tracker", "method", {"adaptive", "classic"});
        set("tracker", "speed-preset", {"fast", "balanced", "best"});
        set("tracker", "n-threads", {"0", "1", "2", "5"});
        set("tracker", "superpixels", {"16", "300", "20000"});
        set("tracker", "kernel-size", {"0.1", "8", "1000"});
        set("tracker", "fallback", {"transparent", "opaque"});
        set("tracker", "blank-hidden", {"true", "false"});
        set("tracker", "despill", {"true", "false"});
        set("tracker", "grow", {"-256", "-2.5", "0", "7"});
        set("tracker", "feather", {"0", "1.5", "256"});
        set("tracker", "invert", {"true", "false"});
        set("tracker", "mask-location",
            {MASKS_DIR "/exact/grey.png", MASKS_DIR "/odd/full.png", MASKS_DIR "/labels/grey.png",
             ""});
        set("tracker", "strokes-location", {MASKS_DIR "/odd/halves.png", ""});
        set("tracker", "box", {"0,0,1,1", "8,8,40,30", "500,500,9,9", ""});
        set("tracker", "points", {"20,20", "0,0;30,9;900,900", "", ""});
        set("tracker", "background-points", {"1,0", "", ""});
        // The sanitizers' builds have no runner for it.
        if (g_getenv("STRESS_OBJECT_MODEL"))
            set("tracker", "object-model", {"none", "seed", "track"});
        set("tracker", "object-model-interval", {"0", "250"});
        set("tracker", "auto-seed", {"none", "motion", "roi", "face", "person"});
        set("tracker", "model-interval", {"0", "250"});
        set("tracker", "mask-mode", {"replace", "guide", "strokes"});
        set("tracker", "interactive", {"true", "false"});
        set("tracker", "enabled", {"true", "true", "false"});
        set("tracker", "alpha-mode", {"straight", "premultiplied"});
        set("tracker", "fade-in", {"0", "300"});
        for (const char *name : {"garbage-location", "holdout-location", "plate-location"})
            set("tracker", name, {MASKS_DIR "/exact/grey.png", MASKS_DIR "/odd/full.png", "", ""});
        set("background", "light-wrap", {"0", "1"});
        set("background", "backdrop-blur", {"0", "0.001", "1"});
        set("background", "fit", {"cover", "contain"});
        set("background", "mode", {"blur", "color", "image"});
        set("background", "color", {"0", "0xffffffff"});
        set("background", "strength", {"0", "0.001", "1"});
    }

    void signal()
    {
        const Video video{"GRAY8", oneOf({1, 64, 200}), 48};
        if (below(4) == 0)
            g_signal_emit_by_name(tracker_, "reset");
        else if (below(5) == 0)
            g_signal_emit_by_name(tracker_, "capture-plate", nullptr);
        else if (below(5) == 0)
            g_signal_emit_by_name(tracker_, "add-point", oneOf<gboolean>({TRUE, FALSE}),
                                  oneOf({-1.0, 1.0, 30.0}), 0.0);
        else if (below(3) == 0)
            g_signal_emit_by_name(tracker_, "add-subject-stroke", oneOf({0U, 2U, 3U}),
                                  oneOf<gboolean>({TRUE, FALSE}), 5.0, 5.0,
                                  oneOf({-50.0, 5.0, 40.0}), 30.0, oneOf({0.0, 3.0, 500.0}));
        else
            setMask(tracker_, video, maskFrame(video, Disc::at(static_cast<int>(below(40)))));
    }

    void checkBus() const
    {
        g_autoptr(GstBus) bus = gst_element_get_bus(pipeline_);
        if (GstMessage *message = gst_bus_pop_filtered(bus, GST_MESSAGE_ERROR))
            g_error("%s: %s", GST_MESSAGE_SRC_NAME(message),
                    gst_structure_to_string(gst_message_get_structure(message)));
    }

    std::mt19937 random_;
    GstElement *pipeline_;
    GstElement *tracker_;
    GstElement *masks_ = nullptr;
    GstElement *backdrop_ = nullptr;
    std::array<GstElement *, 4> mattes_{};
    std::atomic<int> frames_ = 0;
};

void run(int steps, unsigned seed)
{
    Stress stress(seed);
    for (int step = 1; step <= steps; ++step) {
        alarm(kSecondsPerStep);
        stress.step();
        if (step % kStepsPerCheck == 0)
            stress.awaitFrames();
    }
    g_print("%d steps with seed %u, %d frames\n", steps, seed, stress.frames());
}

} // namespace

int main(int argc, char **argv)
{
    gst_init(&argc, &argv);
    if (argc < 2 || argc > 3 || atoi(argv[1]) < 1) {
        g_printerr("usage: %s STEPS [SEED]\n", argv[0]);
        return 2;
    }
    g_log_set_always_fatal(static_cast<GLogLevelFlags>(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING));
    run(atoi(argv[1]), argc == 3 ? atoi(argv[2]) : 1);
    gst_deinit();
}
