// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "cues/colour_cue.h"
#include "method.h"

namespace mrf {

/// Knows the subject by its colours, its size and its number of parts; so it can tell when the
/// subject is gone, and find it again.
class Identity {
public:
    explicit Identity(const ColourCue &colours) : colours_(colours) {}

    bool known() const { return area_ > 0; }

    void seed(const Sight &sight, const Field &labels, Size scene);

    /// Whether the subject has vanished from where it was expected, as at a cut.
    bool vanished(const Observation &now, float continuity);

    /// Says why `labels` cannot mark the subject, if they cannot.
    std::optional<Loss> judge(const Sight &sight, const Field &labels, Size scene);

    /// How sure it is of the labels that were judged last, from 0 to 1.
    float confidence() const;

    /// Judges a figure that somebody else found.
    Resemblance recognise(const Sight &sight, const Field &figure) const;

    /// How much of a frame's time the cues should learn for, after `judge`.
    float fitnessToLearn() const;

    void learn(float seconds);

    /// Whether the last labels had fewer parts than the seed.
    bool incomplete() const { return parts_ < seededParts_; }

    /// The view of the whole scene that `find` needs.
    static Viewport searchView(Size scene);

    /// The figure that looks most like the subject, if one looks enough like it. One that
    /// touches a pixel where `taken` is above zero is known already.
    std::optional<Field> find(const Sight &sight, const Field &taken) const;

private:
    float likenessOf(const Sight &sight, const Field &pixels) const;

    const ColourCue &colours_;

    float area_ = 0;       // its usual share of the scene
    float continuity_ = 0; // its running mean
    int seededParts_ = 0;

    // Of the last labels.
    float lastArea_ = 0;
    float likeness_ = 0;
    int parts_ = 0;
};

} // namespace mrf
