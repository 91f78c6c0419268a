// SPDX-License-Identifier: MIT

#pragma once

#include <span>
#include <vector>

#include "image/plane.h"

namespace mrf::tools::cut {

/// For pictures, as grey JPEG of a quality at which tracking is no worse.
std::vector<uint8_t> encodeLossy(const PlaneU8 &plane);
PlaneU8 decodeLossy(std::span<const uint8_t> bytes);

/// For masks.
std::vector<uint8_t> encodeLossless(const PlaneU8 &plane);
PlaneU8 decodeLossless(std::span<const uint8_t> bytes, Size size);

} // namespace mrf::tools::cut
