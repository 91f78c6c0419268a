// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

// Kernels on single rows. Rows must have a plane's padding, unless stated otherwise.

namespace mrf {

/// Writes the mean of the rows of `source` from `top` to `top + height`, which may be fractional,
/// for `count` columns from `left`. The source's top and bottom rows are replicated.
void mixRows(const PlaneU8 &source, double top, double height, int left, int count, float *out);
void mixRows(const PlaneF &source, double top, double height, int left, int count, float *out);

/// Writes `count` means, each over `step` samples. The step is an integer or 1.5. The output needs
/// space for two extra vectors.
void shrinkRow(const float *in, float step, int count, float *out);

} // namespace mrf
