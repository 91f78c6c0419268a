// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include <gst/video/video.h>

#include "frame_time.h"
#include "io/mask_reader.h"
#include "support.h"
#include "tracker.h"

namespace mrf {

/// The enum types of the `state` and `presence` properties.
GType stateType();
GType presenceType();

/// Reports the tracking state and warnings to the application, without repeats. Any thread may read
/// the state, the presence and the confidence; the rest is for the streaming thread.
class StatusReporter {
public:
    explicit StatusReporter(GstElement *element) : element_(element) {}

    TrackingState state() const { return state_; }
    Presence presence() const { return presence_; }
    float confidence() const { return confidence_; }

    /// Logs a frame's seed, and warns if it looks like a mistake.
    void reportSeed(const SeedInput &seed, const GstVideoInfo &video);
    /// Warns of a mask's labels that got no subject. A stream of masks repeats no warning.
    void reportLeftOut(const SeedInput &seed, const std::vector<int> &labels, int maxSubjects);
    /// Warns of a seed for a subject that there cannot be.
    void reportBadSubject(int number, int maxSubjects);
    /// Suppresses the warning about a missing seed.
    void expectNoSeed() { mayWarnOfNoSeed_ = false; }
    /// `maskMayCome` delays the warning about a missing seed.
    void reportFrame(const Matte &matte, std::span<const Matte *const> subjects,
                     const FrameTime &time, bool maskMayCome);
    /// For a frame that is not tracked. The subjects count as lost.
    void reportDisabled(std::span<const Matte *const> subjects, const FrameTime &time);
    void reportPlateDropped();
    void reportPresence(Presence presence, const FrameTime &time);
    void reportFailure(const char *cause);
    void reportDetectorFailure(const char *cause);
    void reportObjectModelFailure(const char *cause);
    /// The model marks everything, or else nothing.
    void reportModelFault(bool marksEverything);
    void reset();

private:
    void checkMask(const SeedInput &seed, const GstVideoInfo &video);
    void checkBoxAndStrokes(const SeedInput &seed, const GstVideoInfo &video);
    void postStateChange(const Matte &matte, int subject, const FrameTime &time);

    GstElement *element_;
    std::atomic<TrackingState> state_ = TrackingState::Unseeded;
    std::atomic<Presence> presence_ = Presence::Unknown;
    std::atomic<float> confidence_ = 0;
    std::array<TrackingState, kMaxSubjects> subjectStates_{};
    std::vector<int> lastLeftOut_;
    int lastBadSubject_ = 0;
    MaskFault lastFault_ = MaskFault::None;
    GstClockTime unseededFor_ = 0;
    bool mayWarnOfNoSeed_ = true;
    bool failing_ = false;
    bool detectorFailed_ = false;
    bool objectModelFailed_ = false;
};

} // namespace mrf
