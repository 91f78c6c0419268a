// SPDX-License-Identifier: MIT

#pragma once

#include "image/samples.h"
#include "image/stroke.h"

// Writes a finished matte, the key, into an output frame. A key is a planar component of the
// frame's size; with a stride of 0, one row serves as a constant key.

namespace mrf {

/// A constant key, for frames of any supported width.
Component flatKey(bool opaque);

/// The key multiplied by the input frame's own alpha.
PlaneU8 multiplyKey(const Component &key, const Component &alpha, Size frame);

/// `depth` is 8, or 10 for little-endian 16-bit samples.
void writeKey(const Component &key, Size frame, int depth, const WritableComponent &alpha);

/// Sets to black the samples whose pixels all have a key of 0. `depth` is as above.
void blankHidden(const Component &key, int depth, const MutableFrameView &canvas);

/// Tints a subject in its own colour, and draws its outline. Subjects are counted from 0.
void paintOverlay(const Component &key, size_t subject, const MutableFrameView &canvas);

/// Green on the subject, red on the background.
void paintStroke(const Stroke &stroke, const MutableFrameView &canvas);

} // namespace mrf
