// SPDX-License-Identifier: MIT

#pragma once

namespace mrf {

/// Highway's name for the instructions that the kernels use on this CPU, such as "AVX2" or "NEON".
const char *vectorTarget();

} // namespace mrf
