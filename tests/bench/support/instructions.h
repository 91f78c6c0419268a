// SPDX-License-Identifier: MIT

#pragma once

#include <string>

namespace mrf::bench {

/// Limits Highway and OpenCV to "avx2" or "sse4", throughout this process and so in the plugin too.
/// OpenCV decides as it is loaded, so this may start the program again with `arguments`.
void capInstructions(const std::string &cap, char **arguments);

/// Like "Highway: AVX2, OpenCV: AVX2".
std::string instructionsInUse();

} // namespace mrf::bench
