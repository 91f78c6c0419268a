// SPDX-License-Identifier: MIT

#pragma once

#include <string>
#include <vector>

#include "base/geometry.h"

// All throw std::invalid_argument, with a message for the user.

namespace mrf {

/// Far larger than any frame, and small enough not to overflow.
constexpr int kMaxPixel = 1'000'000;

/// The file that a path, a path from `~/` or a `file:` URI names.
std::string pathOfLocation(const std::string &location);

/// Reads "x,y,width,height", also with decimals, brackets or other separators, or "WxH+X+Y".
Box parseBox(const std::string &text);

/// Reads "x,y", or several of those joined by ";", also with decimals or brackets.
std::vector<Point> parsePoints(const std::string &text);

} // namespace mrf
