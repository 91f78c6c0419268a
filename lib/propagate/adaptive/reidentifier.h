// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "propagate/adaptive/cues/colour_cue.h"
#include "propagate/mask_propagator.h"

namespace mrf {

/// Loss detection and re-identification, by the Bhattacharyya coefficient of colour histograms, the
/// subject's area and its number of connected components.
class Reidentifier {
public:
    explicit Reidentifier(const ColourCue &colours) : colours_(colours) {}

    bool known() const { return area_ > 0; }

    void init(const RoiFeatures &features, const PlaneF &labels, Size working);

    /// Whether the predicted region has changed abruptly, as at a shot change.
    bool sceneChanged(const FrameContext &frame, float continuity);

    /// Returns the reason why `labels` cannot be the subject, if there is one.
    std::optional<LostReason> checkLoss(const RoiFeatures &features, const PlaneF &labels,
                                        Size working);

    /// The confidence in the labels last given to `checkLoss`, from 0 to 1.
    float confidence() const;

    /// Classifies a connected component that a detector found.
    Reidentification reidentify(const RoiFeatures &features, const PlaneF &blob) const;

    /// The factor, from 0 to 1, on the cues' learning rates. Valid after `checkLoss`.
    float learningRateScale() const;

    void update(const RoiFeatures &features, const PlaneF &labels, float seconds);

    bool seededAsOne() const { return seededComponents_ == 1; }

    /// Whether the last labels had fewer connected components than the seed.
    bool incomplete() const { return components_ < seededComponents_; }

    /// The ROI over the whole working frame in which `find` needs its features.
    static Roi searchView(Size working);

    /// The connected component most similar to the subject, if any is similar enough. Components
    /// that overlap `tracked` are skipped, and pixels of `taken` are left out.
    std::optional<PlaneF> find(const RoiFeatures &features, const PlaneF &tracked,
                               const PlaneF &taken, LostReason reason) const;

private:
    float similarityOf(const RoiFeatures &features, const PlaneF &pixels) const;
    void rememberComponents(const RoiFeatures &features, const PlaneF &labels);

    const ColourCue &colours_;

    float area_ = 0;       // the subject's typical fraction of the frame
    float continuity_ = 0; // a running mean
    int seededComponents_ = 0;
    // The histogram of each of several components, from the frame in which the smallest was
    // largest.
    std::vector<PlaneF> componentColours_;
    float smallestComponent_ = 0;

    // Of the last labels.
    float lastArea_ = 0;
    float similarity_ = 0;
    int components_ = 0;
};

} // namespace mrf
