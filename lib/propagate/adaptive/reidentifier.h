// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "propagate/adaptive/cues/colour_cue.h"
#include "propagate/mask_propagator.h"

namespace mrf {

/// Knows the subject by its colours, its size and its number of parts; so it can tell when the
/// subject is gone, and find it again.
class Reidentifier {
public:
    explicit Reidentifier(const ColourCue &colours) : colours_(colours) {}

    bool known() const { return area_ > 0; }

    void init(const RoiFeatures &features, const PlaneF &labels, Size working);

    /// Whether the subject has vanished from where it was expected, as at a cut.
    bool sceneChanged(const FrameContext &frame, float continuity);

    /// Says why `labels` cannot mark the subject, if they cannot.
    std::optional<LostReason> checkLoss(const RoiFeatures &features, const PlaneF &labels,
                                        Size working);

    /// How sure it is of the labels that were judged last, from 0 to 1.
    float confidence() const;

    /// Judges a figure that somebody else found.
    ReidResult reidentify(const RoiFeatures &features, const PlaneF &blob) const;

    /// How much of a frame's time the cues should learn for, after `judge`.
    float learningRateScale() const;

    void update(float seconds);

    /// Whether the last labels had fewer parts than the seed.
    bool incomplete() const { return parts_ < seededParts_; }

    /// The view of the whole scene that `find` needs.
    static Roi searchView(Size working);

    /// The figure that looks most like the subject, if one looks enough like it. One that
    /// touches a pixel where `taken` is above zero is known already.
    std::optional<PlaneF> find(const RoiFeatures &features, const PlaneF &taken) const;

private:
    float similarityOf(const RoiFeatures &features, const PlaneF &pixels) const;

    const ColourCue &colours_;

    float area_ = 0;       // its usual share of the scene
    float continuity_ = 0; // its running mean
    int seededParts_ = 0;

    // Of the last labels.
    float lastArea_ = 0;
    float similarity_ = 0;
    int parts_ = 0;
};

} // namespace mrf
