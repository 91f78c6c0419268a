// SPDX-License-Identifier: MIT

#pragma once

#include "image/samples.h"

// Changes of range, depth, matrix, primaries and transfer function, by the ITU's formulas.
// GstVideoConverter relabels the range, and puts white several levels off.

namespace mrf {

using ByteColour = std::array<uint8_t, 3>;

/// 8 bits, or 10 in a little-endian 16-bit word.
struct SampleDepth {
    int bits = 8;
    int shift = 0; // the unused bits below a sample
};

/// Whether samples of one depth are the same colours in both.
bool encodeAlike(const Colourimetry &a, const Colourimetry &b);

/// Converts a frame into another of the same size. Chroma is repeated or averaged as needed.
void convertColours(const FrameView &from, SampleDepth fromDepth, const OpaqueFrameView &to,
                    int toDepth);

/// An sRGB colour as samples of `depth` bits.
std::array<int, 3> encodeColour(ByteColour rgb, const Colourimetry &colourimetry, int depth = 8);

} // namespace mrf
