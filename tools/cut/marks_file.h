// SPDX-License-Identifier: MIT

#pragma once

#include "cut/marks.h"

namespace mrf::tools::cut {

/// None if there is no such file. Throws Failure, which names the line.
Marks readMarksFile(const std::string &path);

/// Replaces the file at once, or not at all.
void writeMarksFile(const std::string &path, const Marks &marks);

} // namespace mrf::tools::cut
