// SPDX-License-Identifier: MIT

#pragma once

#include "image/convert_colours.h"
#include "image/tiled_alpha.h"

// Finishes a matte, the key, and writes it into an output frame. A key is a planar component of the
// frame's size; with a stride of 0, one row serves as a constant key. A depth is 8, or 10 for
// little-endian 16-bit samples.

namespace mrf {

/// What is done to a key, in this order.
struct KeyEffects {
    float fade = 1;      // how far the key has come from `from`, 0 to 1
    uint8_t from = 0;    // a level
    Component holdout{}; // is added, unless its data is null
    Component garbage{}; // is taken away

    bool any() const { return fade < 1 || holdout.data || garbage.data; }
};

PlaneU8 applyEffects(const Component &key, Size frame, const KeyEffects &effects);

/// Takes `part` times `fraction` away from a sum of mattes.
void subtractKey(const PlaneU8 &part, float fraction, PlaneU8 &sum);

/// The key multiplied by the input frame's own alpha.
PlaneU8 multiplyKey(const Component &key, const Component &alpha, Size frame);

bool isOpaque(const Component &alpha, Size frame);

/// Writes the key over the full range of one component.
void writeKey(const Component &key, Size frame, int depth, const WritableComponent &alpha);

/// The same for a planar 8-bit component, but skips the flat tiles that it has already. `written`
/// has their states, row by row, and is updated. It and `tiles` are empty if the states are not
/// known.
void writeChangedTiles(const Component &key, const Plane<TileState> &tiles, Size frame,
                       const WritableComponent &alpha, std::vector<TileState> &written);

/// Writes the key as grey video, from the canvas's black to its white.
void writeVideoKey(const Component &key, SampleDepth depth, const MutableFrameView &canvas);
/// The same for v210, whose rows are those of the canvas's first component.
void writeV210Key(const Component &key, const MutableFrameView &canvas);

/// Sets to black the samples whose pixels all have a key of 0.
void blankHidden(const Component &key, int depth, const MutableFrameView &canvas);

/// Scales each sample towards black by its key, which makes a shaped fill.
void premultiply(const Component &key, int depth, const MutableFrameView &canvas);

} // namespace mrf
