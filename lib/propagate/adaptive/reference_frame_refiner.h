// SPDX-License-Identifier: MIT

#pragma once

#include "image/fg_bg_histogram.h"
#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// A second stage that refines the cues' logits. It matches the frame to the reference (seed) frame
/// by optical flow, texture and patch colour, because the reference labels have not drifted.
class ReferenceFrameRefiner {
public:
    static constexpr std::array kTerms{"refiner.surface",
                                       "refiner.limbs",
                                       "refiner.logits",
                                       "refiner.bias",
                                       "refiner.texture",
                                       "refiner.patches",
                                       "refiner.referenceForeground",
                                       "refiner.referenceBackground"};

    void init(const RoiFeatures &features, const PlaneF &labels);

    /// Takes and returns logits in the ROI of `features`.
    PlaneF addUnaries(const RoiFeatures &features, PlaneF logits,
                      const UnaryWeights &unaryWeights) const;

private:
    void addAppearance(const Image3F &picture, const PlaneF &mask, UnaryAccumulator &unary) const;
    Roi alignReference(const Roi &view, const PlaneF &mask) const;
    void match(const RoiFeatures &features, const PlaneF &mask, UnaryAccumulator &unary) const;

    Roi roi_;
    Image3F picture_;
    PlaneF labels_;
    PlaneF texture_; // the foreground's histogram
    FgBgHistogram patches_;
};

} // namespace mrf
