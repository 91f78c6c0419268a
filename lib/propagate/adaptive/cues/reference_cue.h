// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// A memory of reference frames, as in XMem (Cheng and Schwing, 2022): the seed, and a few
/// confident frames that differ from each other. Dense flow to a reference brings its labels into
/// the present frame, without the errors that propagation from frame to frame accumulates.
class ReferenceCue : public Cue {
public:
    static constexpr std::array kTerms{"reference.seedLabels", "reference.seedMatch",
                                       "reference.keyLabels", "reference.keyMatch",
                                       "reference.seedEstimated"};

    struct Reference {
        Roi view;
        Image3F picture; // in the lighting of the colour models
        PlaneF labels;
        PlaneF descriptor;
    };

    /// The frames from one match to the next.
    void setPeriod(int frames) { period_ = frames; }

    void init(const RoiFeatures &features, const UpdateLabels &targets) override;
    /// Tells the network, until the next `init`, that the seed may have errors to repair.
    void distrustSeed() { estimated_ = true; }
    bool seedDistrusted() const { return estimated_; }
    void interrupt() override { matches_ = {}; }
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

    /// Stores the frame before `frame`, in which the subject was last seen.
    void keepPrevious(const FrameContext &frame);

    /// Each reference in turn, and that last frame every other time.
    const Reference &nextToSearchFor();

private:
    struct Match {
        PlaneF labels;
        PlaneF confidence;
    };

    static Reference referenceOf(const RoiFeatures &features, const PlaneF &labels);
    static Match match(const Reference &reference, const FrameContext &frame);
    const Reference &nearestKeyframe(const FrameContext &frame) const;

    int period_ = 1;
    Reference seed_;
    bool estimated_ = false;
    std::vector<Reference> keyframes_;
    Reference lastSeen_; // may be empty
    size_t searches_ = 0;
    std::array<Match, 2> matches_; // with the seed and with a keyframe, warped since they were made
    int frames_ = 0;               // since the last match
    int nextSlot_ = 0;
    float sinceKeyframe_ = 0; // seconds of confident tracking
};

} // namespace mrf
