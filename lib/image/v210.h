// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <cstdint>

// v210 has groups of six pixels. Their four little-endian words hold three 10-bit samples each, in
// the order U Y V Y. A row is padded to whole groups.

namespace mrf {

constexpr int kV210GroupPixels = 6;
constexpr int kV210GroupBytes = 16;

/// Unpacks a row into planar rows of `depth` 8 or 10.
void unpackV210(const uint8_t *in, int width, int depth, const std::array<uint8_t *, 3> &out);

/// Writes one group of these luma levels, with neutral chroma.
void packGreyV210(const std::array<uint16_t, kV210GroupPixels> &luma, uint8_t *out);

} // namespace mrf
