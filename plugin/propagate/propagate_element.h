// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/gstvideofilter.h>

#include "base/thread_pool.h"
#include "propagate/detector_loader.h"
#include "propagate/navigation_handler.h"
#include "propagate/object_model_loader.h"
#include "propagate/pads/request_pads.h"
#include "propagate/pending_seeds.h"
#include "propagate/renderer.h"
#include "propagate/status_reporter.h"
#include "seed/label_numbering.h"

namespace mrf {

/// The state of one mrfpropagate element, and its work on each frame.
class PropagateElement {
public:
    explicit PropagateElement(GstVideoFilter *element);

    // For any thread.
    Synchronized<Options> &options() { return options_; }
    PendingSeeds &pendingSeeds() { return pendingSeeds_; }
    DetectorLoader &detectors() { return detectors_; }
    ObjectModelLoader &objectModel() { return objectModel_; }
    RequestPads &requestPads() { return requestPads_; }
    const StatusReporter &reporter() const { return reporter_; }
    GstClockTime latency() const { return latency_; }
    void setMaxSubjects(int count);
    void setSeedSubject(int number);
    void navigate(GstEvent *event);
    /// Ends the streaming thread's wait for a detector, until the next flush ends or the next
    /// start.
    void cancelDetection() { cancellation_.get().request_stop(); }

    // While no data flows.
    bool start();
    void stop();

    // For the streaming thread, except for events that are not serialized.
    void setFormats(const GstVideoInfo &in, const GstVideoInfo &out);
    void observe(GstEvent *event);
    GstFlowReturn transform(GstBuffer *input, GstBuffer *output);
    /// Whether the last `transform` dropped its output because `src` is not linked.
    bool takeSkippedOutput() { return std::exchange(stream_->skippedOutput, false); }

private:
    /// The state that lasts from start to stop.
    struct Stream {
        ThreadPool threadPool;
        SeedTimeline timeline;
        Tracker tracker;
        LabelNumbering numbering;
        std::vector<SeedInput> padSeeds; // kept until a frame can be mapped
        std::optional<Renderer> renderer;
        bool live = false;
        bool liveIsKnown = false;
        bool skippedOutput = false;
        Orientation orientation;
        std::string id;
        GstClockTime nextRunningTime = 0;
        StrokeOverlay strokeOverlay;
    };

    void updateLiveness();
    DetectionSettings detectionSettings(const Options &options);
    ObjectSettings objectSettings(const Options &options);
    const Matte &trackFrame(const MappedFrame &input, const MappedFrame &native,
                            const FrameTime &time, const Options &options, SubjectSet separate);
    std::vector<SeedInput> takeSeeds(const FrameTime &time, const Options &options);
    void assignSubjects(SeedInput &seed, const Options &options);
    std::vector<Stroke> strokesToShow() const;
    bool process(GstBuffer *input, const FrameTime &time, const Options &options,
                 SubjectSet separate, const MappedFrame *out);

    GstVideoFilter *element_;
    Synchronized<Options> options_;
    PendingSeeds pendingSeeds_;
    DetectorLoader detectors_;
    ObjectModelLoader objectModel_;
    NavigationHandler navigation_{pendingSeeds_};
    RequestPads requestPads_;
    StatusReporter reporter_;
    Synchronized<std::stop_source> cancellation_;
    std::atomic<GstClockTime> latency_;
    // Never null: the sink pad takes events a moment before `start` is called.
    std::unique_ptr<Stream> stream_ = std::make_unique<Stream>();
};

} // namespace mrf
