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
    /// Takes the user's correction of the labels `before`. The references stay, with the same
    /// correction wherever they show what it changed. An estimated seed is replaced.
    void correct(const RoiFeatures &features, const PlaneF &labels, const PlaneF &before);
    /// As `init`, but `firstSeed` stays.
    void replaceAll(const RoiFeatures &features, const PlaneF &labels);
    void interrupt() override { matches_ = {}; }
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;
    void update(const FrameContext &frame, const UpdateLabels &targets) override;

    /// The seed that the user or a detector gave, even if a change of light has replaced it since.
    const Reference &firstSeed() const { return firstSeed_.labels.empty() ? seed_ : firstSeed_; }
    void setFirstSeed(Reference seed) { firstSeed_ = std::move(seed); }
    /// Drops every other reference.
    void returnToFirstSeed();

    /// Stores the frame before `frame`, in which the subject was last seen.
    void keepPrevious(const FrameContext &frame);

    /// Each reference in turn, and that last frame every other time.
    const Reference &nextToSearchFor();
    /// Whether this is the first seed, and the models are of a later one.
    bool isReplacedSeed(const Reference &reference) const { return &reference == &firstSeed_; }

private:
    struct Match {
        PlaneF labels;
        PlaneF confidence;
    };

    static Reference referenceOf(const RoiFeatures &features, const PlaneF &labels);
    /// Warps `labels` from the reference to `frame`, in which the subject is about at `mask`.
    static Match match(const Reference &reference, const RoiFeatures &frame, const PlaneF &mask,
                       const PlaneF &labels);
    void addKeyframe(Reference next);
    const Reference &nearestKeyframe(const FrameContext &frame) const;

    int period_ = 1;
    Reference seed_;
    Reference firstSeed_; // empty while it is `seed_`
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
