// SPDX-License-Identifier: MIT

#pragma once

#include <mutex>

#include "backdrop_feeder.h"
#include "framer.h"
#include "load_governor.h"
#include "video_format.h"

namespace mrf::tools::camera {

/// The pipeline that turns any source's frames into the outputs'. It outlives cameras and readers,
/// so that its models stay loaded.
class Keyer {
public:
    /// `colours` is caps with the result's format and colorimetry. In real time, a slow machine
    /// drops frames; otherwise `push` waits. Throws Failure.
    Keyer(const VideoFormat &format, const std::string &colours, bool inRealTime,
          const Options &options, FrameHandler onFrame);
    Keyer(const Keyer &) = delete;
    Keyer &operator=(const Keyer &) = delete;
    ~Keyer();

    /// For any thread.
    void push(GstSample *sample, GstClockTime time);
    /// Makes a frame of the backdrop alone.
    void pushBackdrop();

    /// Throws Failure, and changes nothing, if the new picture cannot be read.
    void configure(const Options &options);

    /// Keeps what is at this place of the result, in place of whoever was found.
    void choose(Point point);
    void chooseAutomatically() const;

    /// Call this often. Returns false once a file's last frame is out. Throws Failure.
    bool update();
    /// Frees a thread that is waiting in `push`.
    void stop() const { pipeline_.stop(); }

private:
    void setBackground(const Background &background);
    void setQuality(Quality quality);
    void govern();
    void beforeTracking(GstBuffer *frame) const;
    void beforeCropping(GstPad *pad, GstBuffer *frame);

    VideoFormat format_;
    bool inRealTime_;
    Pipeline pipeline_;
    GstElement *tracker_ = pipeline_["tracker"];
    std::optional<Background> background_;
    std::unique_ptr<BackdropFeeder> feeder_;
    Owned<GstSample> blank_;
    int people_ = 1;
    std::optional<Quality> wanted_;
    LoadGovernor governor_;
    GstClockTime governedAt_ = now();
    bool usesObjectModel_ = false; // for clicks

    std::atomic<bool> off_ = false;
    std::atomic<bool> follows_ = false;
    std::atomic<int> frames_ = 0; // these two since `governedAt_`
    std::atomic<int> drops_ = 0;
    std::mutex pushing_;
    std::atomic<GstClockTime> time_ = 0; // of the latest frame

    std::mutex framing_; // guards what follows
    Framer framer_;
    Box crop_;
    GstClockTime framedAt_ = 0;
};

} // namespace mrf::tools::camera
