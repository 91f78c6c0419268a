// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <span>

namespace mrf {

/// Fills `out` from one TIFF strip or tile (raw, LZW, Deflate or PackBits). `compression` is the
/// tag's value. Throws BitmapError if it is unknown, or the data is damaged or too short.
void decompressTiff(uint32_t compression, std::span<const uint8_t> in, std::span<uint8_t> out);

} // namespace mrf
