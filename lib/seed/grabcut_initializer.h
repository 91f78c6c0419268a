// SPDX-License-Identifier: MIT

#pragma once

#include "image/warp.h"
#include "mrf/grid_cut.h"
#include "mrf/segmentation.h"
#include "seed/seed_prior.h"

namespace mrf {

/// GrabCut (Rother, Kolmogorov and Blake), with histograms in place of Gaussian mixtures. One frame
/// is often ambiguous, so it can continue for a few frames and add a motion term.
class GrabCutInitializer {
public:
    GrabCutInitializer(const Image3U8 &working, SeedPrior seedPrior);

    /// Moves on to a frame that is `seconds` later.
    void advance(const Image3U8 &working, float seconds);

    /// Whether it has seen enough frames.
    bool finished() const;

    const Image3U8 &working() const { return working_; }

    /// The labels are empty if nothing is left of the subject.
    const Segmentation &segmentation() const { return result_; }

    /// The labels over the whole working frame.
    PlaneF subject() const;

private:
    void refine(int rounds);
    void addMotionLogits(const Flow &flow, const PlaneF &confidence);

    Image3U8 working_;
    SeedPrior seedPrior_; // its labels are the latest
    PlaneF motion_;       // logits, accumulated over the frames so far
    Point shift_;         // the subject's last motion, in working pixels, pointing back in time
    float age_ = 0;
    int frames_ = 0;
    GridCut cut_;
    Segmentation result_;
};

/// Applies the prior of a correction to `subject`. Only components that touch a stroke change.
PlaneF applyCorrection(const Image3U8 &working, SeedPrior seedPrior, const PlaneF &subject);

} // namespace mrf
