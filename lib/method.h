// SPDX-License-Identifier: MIT

#pragma once

#include "segmentation.h"

namespace mrf {

/// A way to follow a subject from one scene picture to the next. Each frame either seeds it, or
/// takes it through carry, weigh, cut and learn in that order.
class Method {
public:
    virtual ~Method() = default;

    /// Takes `subject`, a 0 or 1 per scene pixel, as the truth. It may be empty or full. Only here
    /// may the scene's size change.
    virtual void seed(const BytePicture &scene, const Field &subject) = 0;

    /// Moves the energy and the residual graph to a scene that is `seconds` later.
    virtual void carry(const BytePicture &scene, float seconds) = 0;
    /// Adds the present frame's evidence to the energy.
    virtual void weigh() {}
    /// Finds the labels of least energy.
    virtual void cut() = 0;
    /// Updates what is remembered of subject and background.
    virtual void learn() {}

    /// Says that the next scene does not follow the last, as after a seek.
    virtual void interrupt() {}

    /// The outcome of the last `seed` or `cut`.
    virtual const Segmentation &segmentation() const = 0;
};

} // namespace mrf
