// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <cstdint>

#include "image/frame.h"

// Kernels on single rows. Float rows must have a plane's padding; byte rows need none unless said.

namespace mrf {

/// out = weight * in, plus what `out` held if `add` is set.
void weighRow(const uint8_t *in, int pixelStep, int count, float weight, bool add, float *out);
void weighRow(const float *in, int count, float weight, bool add, float *out);

/// Writes `count` means, each over `step` samples. The step is whole, or 1.5. The output needs
/// room for two vectors more.
void shrinkRow(const float *in, float step, int count, float *out);

/// Writes 2 * `count` samples by linear interpolation. in[-1] and in[count] must be set.
void doubleRow(const float *in, int count, float *out);

/// Maps colours into padded byte rows.
void convertRow(const std::array<const float *, 3> &in, const ColourMatrix &matrix, int count,
                const std::array<uint8_t *, 3> &out);

/// Puts a row of the matte into a frame, or multiplies it into the alpha that is there.
void writeAlphaRow(const uint8_t *alpha, int count, bool multiply, int pixelStep, uint8_t *out);

} // namespace mrf
