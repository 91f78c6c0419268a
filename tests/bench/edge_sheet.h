// SPDX-License-Identifier: MIT

#pragma once

#include <span>

#include "contact_sheet.h"

namespace mrf::bench {

/// Enlarged crops along the matte's outline, each from another of the last frames. The rows are the
/// picture, the matte, the subject over a dark and a light colour, and the ground truth if any.
void writeEdgeSheet(std::span<const ScoredFrame> frames, const std::filesystem::path &file);

} // namespace mrf::bench
