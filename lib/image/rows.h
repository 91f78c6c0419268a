// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

// Kernels on single rows. Rows must have a plane's padding, unless said.

namespace mrf {

/// Writes the mean of the rows of `source` from `top` down to `top + height`, which need not be
/// whole, for `count` columns from `left`. Above and below the source, its border repeats.
void mixRows(const PlaneU8 &source, double top, double height, int left, int count, float *out);
void mixRows(const PlaneF &source, double top, double height, int left, int count, float *out);

/// Writes `count` means, each over `step` samples. The step is whole, or 1.5. The output needs
/// room for two vectors more.
void shrinkRow(const float *in, float step, int count, float *out);

} // namespace mrf
