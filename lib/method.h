// SPDX-License-Identifier: MIT

#pragma once

#include "effort.h"
#include "segmentation.h"

namespace mrf {

/// What a figure that was found after a loss turns out to be.
enum class Resemblance { Subject, Stranger, Room };

/// A way to follow a subject from one scene picture to the next. Each frame either seeds it, or
/// takes it through carry, weigh, cut and learn in that order.
class Method {
public:
    virtual ~Method() = default;

    /// Holds from the next step on, and costs no memory of the subject.
    virtual void spend(const Effort & /*effort*/) {}

    /// Takes `subject`, a 0 or 1 per scene pixel, as the truth. It may be empty or full. Only here
    /// may the scene's size change.
    virtual void seed(const BytePicture &scene, const Field &subject) = 0;

    /// Replaces the labels of the scene that was just cut or seeded, and keeps what was learned.
    /// `strokes` is 1 and -1 where the user insists on subject and on background.
    virtual void correct(const BytePicture &scene, const Field &subject, const Field & /*strokes*/)
    {
        seed(scene, subject);
    }

    /// Takes a fallible opinion, from 0 to 1, of the scene that was just cut. Returns false if it
    /// has no way to weigh one.
    virtual bool guide(const Field & /*opinion*/) { return false; }

    /// Judges a figure in the last scene by what is remembered.
    virtual Resemblance recognise(const Segmentation & /*figure*/) const
    {
        return Resemblance::Subject;
    }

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
