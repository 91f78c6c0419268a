// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"

namespace mrf {

using ByteColour = std::array<uint8_t, 3>;

/// Encodes an sRGB colour as samples of `depth` bits. In HDR video, white becomes the reference
/// white of ITU-R BT.2408: 203 cd/m², which is 58% of the signal in PQ and 75% in HLG.
std::array<int, 3> encodeColour(ByteColour rgb, const Colourimetry &colourimetry, int depth = 8);

} // namespace mrf
