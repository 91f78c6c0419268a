// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "propagate/adaptive/cues/colour_cue.h"
#include "propagate/mask_propagator.h"

namespace mrf {

/// Judges whether the labels are still on the subject, by the Bhattacharyya coefficient of their
/// colour histogram and by their area.
class LossDetector {
public:
    /// The subject is lost if its labels exceed its typical area by this fraction of the frame.
    static constexpr float kMaxAreaGrowth = 0.45F;

    struct Continuity {
        bool broken = false; // as at a shot change
        PlaneF relit{};      // the subject's labels, if the light has changed abruptly
    };

    explicit LossDetector(const ColourCue &colours) : colours_(colours) {}

    void init(const RoiFeatures &features, const PlaneF &labels, Size working);
    /// Compares a frame with the last, before it is labelled.
    Continuity checkContinuity(const FrameContext &frame);
    /// Takes a frame's labels. What follows is about those.
    void measure(const RoiFeatures &features, const PlaneF &labels, Size working);

    /// Why they cannot be the subject, if there is a reason.
    std::optional<LostReason> lostReason() const;
    /// How well they have the subject's colours, from 0 to 1.
    float confidence() const;
    /// The factor, from 0 to 1, on the cues' learning rates.
    float learningRateScale() const;
    void update(float seconds);

    /// The subject's usual fraction of the frame. It is 0 until a seed has marked something.
    float typicalArea() const { return typicalArea_; }
    float visibleFraction() const { return area_ / typicalArea_; }
    /// Whether much of that is missing.
    bool isOccluded() const;
    /// How much longer, in working pixels, a side of the subject usually is, if it is occluded.
    float hiddenLength(Size working) const;

private:
    bool coloursJumped(const FrameContext &frame);

    const ColourCue &colours_;
    float typicalArea_ = 0;
    float continuity_ = 0; // a running mean
    float area_ = 0;
    float similarity_ = 0;
};

} // namespace mrf
