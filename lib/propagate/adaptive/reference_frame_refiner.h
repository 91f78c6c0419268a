// SPDX-License-Identifier: MIT

#pragma once

#include "image/fg_bg_histogram.h"
#include "propagate/adaptive/cues/cue.h"

namespace mrf {

/// A second look at what the cues found. It matches the frame with the seed's own picture, whose
/// labels have gathered no errors on the way.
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

    /// Takes and gives log odds in the view of `sight`.
    PlaneF addUnaries(const RoiFeatures &features, PlaneF logits,
                      const UnaryWeights &unaryWeights) const;

private:
    void compareLooks(const Image3F &picture, const PlaneF &belief, UnaryAccumulator &unary) const;
    Roi alignReference(const Roi &view, const PlaneF &belief) const;
    void match(const RoiFeatures &features, const PlaneF &belief, UnaryAccumulator &unary) const;

    Roi roi_;
    Image3F picture_;
    PlaneF labels_;
    PlaneF grain_; // the subject's histogram
    FgBgHistogram patches_;
};

} // namespace mrf
