// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/gstvideofilter.h>

#include "base/thread_pool.h"
#include "propagate/detector_loader.h"
#include "propagate/frame_stats.h"
#include "propagate/input_converter.h"
#include "propagate/key_set.h"
#include "propagate/navigation_handler.h"
#include "propagate/object_model_loader.h"
#include "propagate/pads/request_pads.h"
#include "propagate/pending_seeds.h"
#include "propagate/plate_recorder.h"
#include "propagate/shared_fill.h"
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
    SceneFiles &scene() { return scene_; }
    PlateRecorder &plateRecorder() { return plateRecorder_; }
    const FrameStats &stats() const { return stats_; }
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
    void setAllocation(GstQuery *answer);
    void observe(GstEvent *event);
    /// If so, `transform` wants an output buffer with no memory.
    bool sharesFill(GstBuffer *input) const;
    GstFlowReturn transform(GstBuffer *input, GstBuffer *output);
    /// Takes the base class's result for a buffer, and returns that of `src`.
    GstFlowReturn endChain(GstFlowReturn flow);

private:
    /// The state that lasts from start to stop.
    struct Stream {
        ThreadPool threadPool;
        SeedTimeline timeline;
        Tracker tracker;
        LabelNumbering numbering;
        std::vector<SeedInput> padSeeds; // kept until a frame can be mapped
        BufferPool pool;
        std::optional<InputConverter> converter;
        SharedFill sharedFill;
        KeySet keys;
        bool live = false;
        bool liveIsKnown = false;
        bool transformed = false;   // the buffer that is being chained
        bool skippedOutput = false; // because `src` is not linked
        bool wasDisabled = false;   // since the last frame that was tracked
        Orientation orientation;
        std::string id;
        GstClockTime nextRunningTime = 0;
        StrokeOverlay strokeOverlay;
    };

    /// What one frame is processed with.
    struct Job {
        GstBuffer *input;
        FrameTime time;
        Options options;
        RequestPads::SrcPads pads;
        GstBuffer *output;              // null if `src` is not linked
        std::optional<MappedFrame> out; // the output, unless that shares the input's fill
    };

    void updateLiveness();
    bool mapOutput(Job &job) const;
    bool process(const Job &job);
    void paintFailure(const Job &job);
    KeyRequest keyRequestOf(const Job &job);
    void capturePlate(const MappedFrame &in, const FrameTime &time);
    const Matte *trackFrame(const MappedFrame &in, const Job &job);
    void paintOutputs(const MappedFrame &in, const Matte *found, const Job &job);
    void report(const Matte *found, const Job &job);
    void configureTracker(const Options &options, const FixedMattes &mattes);
    std::vector<SeedInput> takeSeeds(const FrameTime &time, const Options &options);
    void assignSubjects(SeedInput &seed, const Options &options);

    GstVideoFilter *element_;
    Synchronized<Options> options_;
    PendingSeeds pendingSeeds_;
    DetectorLoader detectors_;
    ObjectModelLoader objectModel_;
    SceneFiles scene_;
    PlateRecorder plateRecorder_;
    FrameStats stats_;
    NavigationHandler navigation_{pendingSeeds_};
    RequestPads requestPads_;
    StatusReporter reporter_;
    Synchronized<std::stop_source> cancellation_;
    std::atomic<GstClockTime> latency_;
    // Never null: the sink pad takes events a moment before `start` is called.
    std::unique_ptr<Stream> stream_ = std::make_unique<Stream>();
};

} // namespace mrf
