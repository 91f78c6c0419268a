// SPDX-License-Identifier: MIT

#pragma once

#include "image/samples.h"
#include "image/stroke.h"

// Marks that are drawn on 8-bit frames, for checking. keying.h says what a key is.

namespace mrf {

/// Tints a subject in its own colour, and draws its outline. Subjects are counted from 0.
void paintOverlay(const Component &key, size_t subject, const MutableFrameView &canvas);

/// Hatches a garbage matte in red, or a hold-out matte in cyan.
void paintHatching(const Component &matte, bool isGarbage, const MutableFrameView &canvas);

/// Green on the subject, red on the background.
void paintStroke(const Stroke &stroke, const MutableFrameView &canvas);

} // namespace mrf
