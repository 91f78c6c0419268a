// SPDX-License-Identifier: MIT

#pragma once

#include <string>
#include <vector>

#include "image/plane.h"

// A clean plate is stored as an ordinary picture, which has the video's R, G and B as they are. In
// memory it is in the working colour space.

namespace mrf {

/// Throws BitmapError.
Image3U8 readPlate(const std::string &path);

/// The bytes of a PNG file. Throws std::runtime_error.
std::vector<uint8_t> encodePlate(const Image3U8 &plate);

} // namespace mrf
