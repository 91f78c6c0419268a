// SPDX-License-Identifier: MIT

#pragma once

#include "image/warp.h"
#include "mrf/grid_cut.h"
#include "mrf/segmentation.h"
#include "seed/seed_prior.h"

namespace mrf {

/// Turns a sketch into labels, by fitting colour models and cutting in turn. One picture often
/// leaves doubt, so it can go on for a few frames and add how things move.
class GrabCutInitializer {
public:
    GrabCutInitializer(const Image3U8 &working, SeedPrior seedPrior);

    /// Moves on to a scene that is `seconds` later.
    void advance(const Image3U8 &working, float seconds);

    /// Whether it has seen enough frames.
    bool finished() const;

    const Image3U8 &working() const { return working_; }

    /// The labels are empty if nothing is left of the subject.
    const Segmentation &segmentation() const { return result_; }

    /// The labels over the whole scene.
    PlaneF subject() const;

private:
    void refine(int rounds);
    void weighMotion(const Flow &flow, const PlaneF &confidence);

    Image3U8 working_;
    SeedPrior seedPrior_; // its labels are the latest
    PlaneF motion_;       // log odds, gathered over the frames so far
    Point shift_; // of the subject in the last frame, in scene pixels, pointing back in time
    float age_ = 0;
    int frames_ = 0;
    GridCut cut_;
    Segmentation result_;
};

/// Applies a sketch of a correction to `subject`. Only what its strokes reach changes.
PlaneF applyCorrection(const Image3U8 &working, SeedPrior seedPrior, const PlaneF &subject);

} // namespace mrf
