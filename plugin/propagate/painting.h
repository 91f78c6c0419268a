// SPDX-License-Identifier: MIT

#pragma once

#include "frames.h"
#include "propagate/key_set.h"

// Writes a frame's keys into its outputs.

namespace mrf {

/// Paints the frame for `src`, which has the video's colours already unless it is grey. Strokes are
/// drawn only on an overlay.
void paintOutput(const KeySet &keys, std::span<const Stroke> strokes, const Options &options,
                 const MappedFrame &out);

/// The same for `preview_src`.
void paintPreview(const KeySet &keys, std::span<const Stroke> strokes, const MappedFrame &out);

/// For `mask_src` and `mask_src_%u`.
void paintKey(const Component &key, const MappedFrame &out);

/// For a frame that could not be read: black, with a flat key where the format has room for one.
void paintBlack(bool opaque, const MappedFrame &out);

} // namespace mrf
