// SPDX-License-Identifier: MIT

#pragma once

#include "image/samples.h"
#include "image/stroke.h"

// Putting a finished matte, the key, into an output frame. A key is a planar component of the
// frame's size; a stride of 0 makes a flat one from one row.

namespace mrf {

/// A key that is the same everywhere, for frames of any supported width.
Component flatKey(bool opaque);

/// The key times the alpha that a frame came with.
PlaneU8 multiplyKey(const Component &key, const Component &alpha, Size frame);

/// `depth` is 8, or 10 for little-endian 16-bit samples.
void writeKey(const Component &key, Size frame, int depth, const WritableComponent &alpha);

/// Paints black the samples under which the key is wholly 0. `depth` is as above.
void blankHidden(const Component &key, int depth, const MutableFrameView &canvas);

/// Tints the subject and draws its outline.
void paintOverlay(const Component &key, const MutableFrameView &canvas);

/// Green on the subject, red on the background.
void paintStroke(const Stroke &stroke, const MutableFrameView &canvas);

} // namespace mrf
