// SPDX-License-Identifier: MIT

#pragma once

#include "object/object_model.h"

// Weighs the object model's answers. Planes cover the working frame.
namespace mrf {

/// From 0 to 1, by the model's own scores.
float trustIn(const ObjectMask &answer);

/// Whether it marks another object than `labels`, the tracker's, do.
bool contradicts(const ObjectMask &answer, const PlaneF &labels);

/// The logits to add to the energy of the frame that the answer is for.
PlaneF evidenceOf(const ObjectMask &answer, float trust);

/// The same for a later frame, to which the flow brings it only roughly. So it has only what
/// differs from that frame's `labels` by more than a sliver.
PlaneF lateEvidenceOf(const ObjectMask &answer, float trust, const PlaneF &labels);

} // namespace mrf
