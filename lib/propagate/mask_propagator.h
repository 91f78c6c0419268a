// SPDX-License-Identifier: MIT

#pragma once

#include "mrf/segmentation.h"
#include "propagate/settings.h"

namespace mrf {

/// The classification of a candidate that was detected after the subject was lost.
enum class ReidResult { Subject, Distractor, Background };

/// A method of video object segmentation, at the working resolution. Each frame either initializes
/// it, or takes it through propagate, addUnaries, solve and update, in that order.
class MaskPropagator {
public:
    virtual ~MaskPropagator() = default;

    /// Applies from the next step on, and keeps the subject.
    virtual void configure(const PresetParams & /*preset*/) {}

    /// Starts from an exact mask of 0 and 1, which may be empty or full. Only here may the frame's
    /// size change.
    virtual void init(const Image3U8 &working, const PlaneF &mask) = 0;

    /// The same for a mask that was estimated from a box, strokes or a detection.
    virtual void initFromEstimate(const Image3U8 &working, const PlaneF &mask)
    {
        init(working, mask);
    }

    /// Replaces the labels of the frame that was just solved or initialized, and keeps the models.
    /// `strokes` is 1 and -1 where the user has marked foreground and background.
    virtual void correct(const Image3U8 &working, const PlaneF &mask, const PlaneF & /*strokes*/)
    {
        init(working, mask);
    }

    /// Takes a probability map for the frame that was just solved. Returns false if the method
    /// cannot use one.
    virtual bool guide(const PlaneF & /*probability*/) { return false; }

    /// Compares a candidate in the last frame with the stored appearance of the subject.
    virtual ReidResult reidentify(const Segmentation & /*candidate*/) const
    {
        return ReidResult::Subject;
    }

    /// Propagates the energy and the residual graph to a frame that is `seconds` later.
    virtual void propagate(const Image3U8 &working, float seconds) = 0;
    /// Adds the current frame's unary terms to the energy.
    virtual void addUnaries() {}
    /// Finds the labels of least energy by a minimum cut.
    virtual void solve() = 0;
    /// Updates the foreground and background models.
    virtual void update() {}

    /// Called when the next frame does not follow the last, as after a seek.
    virtual void interrupt() {}

    /// The result of the last `init`, `correct` or `solve`.
    virtual const Segmentation &segmentation() const = 0;
};

} // namespace mrf
