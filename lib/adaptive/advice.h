// SPDX-License-Identifier: MIT

#pragma once

#include "cues/observation.h"

namespace mrf {

/// What was said about the subject from outside, as log odds that move with the picture and fade
/// while the cues learn the same. Fields are in the coarse window.
class Advice {
public:
    /// Holds pixels to a correction: `change` is 1 where they became subject, and -1 background.
    void pin(const Viewport &view, const Field &change);

    /// Takes a fallible opinion, from 0 to 1. It counts only where it keeps contradicting the
    /// labels, clear of its own outline; so its flicker and its blur do not.
    void hear(const Viewport &view, const Field &opinion, const Field &labels);

    /// 1 where the opinion has insisted on subject, against the labels.
    Field insisted(const Viewport &view) const;

    /// Moves on to the next frame, and adds to its log odds.
    void weigh(const Observation &now, const Field &strangeness, Field &odds);

private:
    /// Log odds that are dropped once they have faded.
    struct Layer {
        Viewport view;
        Field odds;
        float age = 0;

        Field in(const Viewport &other) const;
        bool carry(const Observation &now, float fadeSeconds);
    };

    Layer pins_;
    Layer dissent_;
};

} // namespace mrf
