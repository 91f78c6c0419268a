// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include <gst/video/video.h>

#include "frame_time.h"
#include "io/mask_reader.h"
#include "support.h"
#include "tracker.h"

namespace mrf {

/// Of the `state` property.
GType stateType();

/// Tells the application how tracking goes, without repeating itself. Any thread may read the
/// state and the confidence; the rest is for the streaming thread.
class StatusReporter {
public:
    explicit StatusReporter(GstElement *element) : element_(element) {}

    TrackingState state() const { return state_; }
    float confidence() const { return confidence_; }

    /// Logs what is said about a frame's subject, and warns of what looks like a mistake.
    void reportSeed(const SeedInput &seed, const GstVideoInfo &video);
    /// Says that frames with no subject are no mistake.
    void expectNoSeed() { mayWarnOfNoSeed_ = false; }
    /// `maskMayCome` holds back the warning about a missing seed for a while.
    void reportFrame(const Matte &matte, const FrameTime &time, bool maskMayCome);
    void reportFailure(const char *cause);
    void reportDetectorFailure(const char *cause);
    void reset();

private:
    void checkMask(const SeedInput &seed, const GstVideoInfo &video);
    void checkBoxAndStrokes(const SeedInput &seed, const GstVideoInfo &video);
    void announce(const Matte &matte, const FrameTime &time);

    GstElement *element_;
    std::atomic<TrackingState> state_ = TrackingState::Unseeded;
    std::atomic<float> confidence_ = 0;
    MaskFault lastFault_ = MaskFault::None;
    GstClockTime unseededFor_ = 0;
    bool mayWarnOfNoSeed_ = true;
    bool failing_ = false;
    bool detectorFailed_ = false;
};

} // namespace mrf
