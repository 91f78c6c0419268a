// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/gstvideofilter.h>

#include "auto_seeder.h"
#include "follower.h"
#include "parallel/team.h"
#include "pointer.h"
#include "renderer.h"
#include "reporter.h"
#include "seed_inbox.h"
#include "side_pads.h"
#include "stroke_trail.h"

namespace mrf {

/// The state of one mrfpropagate element, and its work on each frame.
class Propagator {
public:
    explicit Propagator(GstVideoFilter *element);

    // For any thread.
    Shared<Options> &options() { return options_; }
    SeedInbox &inbox() { return inbox_; }
    AutoSeeder &autoSeeder() { return autoSeeder_; }
    SidePads &sidePads() { return sidePads_; }
    const Reporter &reporter() const { return reporter_; }
    GstClockTime latency() const { return latency_; }
    void navigate(GstEvent *event);

    // While no data flows.
    bool start();
    void stop();

    // For the streaming thread, but for events that are not serialized.
    void setFormats(const GstVideoInfo &in, const GstVideoInfo &out);
    void observe(GstEvent *event);
    GstFlowReturn transform(GstBuffer *input, GstBuffer *output);

private:
    /// What lasts from start to stop.
    struct Stream {
        Team team;
        Follower follower;
        std::optional<Renderer> renderer;
        bool live = false;
        bool liveIsKnown = false;
        std::string id;
        GstClockTime nextRunningTime = 0;
        StrokeTrail trail;
    };

    void updateLiveness();
    const Matte &trackFrame(const MappedFrame &input, const MappedFrame &native,
                            const FrameTime &time, const Options &options);
    SeedInbox::Requests takeRequests(const FrameTime &time);
    std::vector<Stroke> strokesToShow() const;
    Component process(GstBuffer *input, const FrameTime &time, const MappedFrame &out);

    GstVideoFilter *element_;
    Shared<Options> options_;
    SeedInbox inbox_;
    AutoSeeder autoSeeder_;
    Pointer pointer_{inbox_};
    SidePads sidePads_;
    Reporter reporter_;
    std::atomic<GstClockTime> latency_;
    // Never null: the sink pad takes events a moment before `start` is called.
    std::unique_ptr<Stream> stream_ = std::make_unique<Stream>();
};

} // namespace mrf
