// SPDX-License-Identifier: MIT

#pragma once

#include "cut/grid_cut.h"
#include "image/warp.h"
#include "seed/sketch.h"
#include "segmentation.h"

namespace mrf {

/// Turns a sketch into labels, by fitting colour models and cutting in turn. One picture often
/// leaves doubt, so it can go on for a few frames and add how things move.
class Draft {
public:
    Draft(const BytePicture &scene, Sketch sketch);

    /// Moves on to a scene that is `seconds` later.
    void advance(const BytePicture &scene, float seconds);

    /// Whether it has seen enough frames.
    bool finished() const;

    /// Says that the next scene does not follow the last, so that it cannot go on.
    void interrupt() { interrupted_ = true; }
    bool interrupted() const { return interrupted_; }
    const BytePicture &scene() const { return scene_; }

    /// The labels are empty if nothing is left of the subject.
    const Segmentation &segmentation() const { return result_; }

    /// The labels over the whole scene.
    Field subject() const;

private:
    void refine(int rounds);
    void weighMotion(const Flow &flow, const Field &trust);

    BytePicture scene_;
    Sketch sketch_; // its labels are the latest
    Field motion_;  // log odds, gathered over the frames so far
    Point shift_;   // of the subject in the last frame, in scene pixels, pointing back in time
    float age_ = 0;
    int frames_ = 0;
    bool interrupted_ = false;
    GridCut cut_;
    Segmentation result_;
};

/// Applies a sketch of a correction to `subject`. Only what its strokes reach changes.
Field redraw(const BytePicture &scene, Sketch sketch, const Field &subject);

/// Completes a mask that is given only for the part `known` of the scene, by the colours within.
BytePlane extendMask(const BytePicture &scene, const BytePlane &mask, const Box &known);

/// The labels of a segmentation over the whole scene, as 0 or 1.
Field subjectOf(const Segmentation &segmentation, Size scene);

} // namespace mrf
