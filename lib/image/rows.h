// SPDX-License-Identifier: MIT

#pragma once

#include <cstdint>

// Kernels on single rows. Rows must have a plane's padding, unless said.

namespace mrf {

/// out = weight * in, plus what `out` held if `add` is set.
void weighRow(const uint8_t *in, int count, float weight, bool add, float *out);
void weighRow(const float *in, int count, float weight, bool add, float *out);

/// Writes `count` means, each over `step` samples. The step is whole, or 1.5. The output needs
/// room for two vectors more.
void shrinkRow(const float *in, float step, int count, float *out);

/// Puts a row of the matte into a frame, or multiplies it into the alpha that is there. Neither row
/// needs padding.
void writeAlphaRow(const uint8_t *alpha, int count, bool multiply, int pixelStep, uint8_t *out);

} // namespace mrf
