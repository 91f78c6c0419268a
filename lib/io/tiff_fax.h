// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>
#include <span>

namespace mrf {

/// The codings of ITU-T T.4 and T.6. Group3Mixed has rows of both one and two dimensions.
enum class FaxCoding { ModifiedHuffman, Group3, Group3Mixed, Group4 };

/// Fills `out` with rows of `width` bits, of which the black ones are set. Throws BitmapError.
void decodeFax(FaxCoding coding, std::span<const uint8_t> in, int width, size_t rowBytes,
               std::span<uint8_t> out);

} // namespace mrf
