// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "cues/class_model.h"

namespace mrf {

/// The whole scene, coarsely, in which to look for a subject.
Viewport searchView(Size scene);

/// The region that looks most like the remembered subject, if one looks enough like it. Pixels
/// where `taken` is 1 are known already, and so is whatever touches them.
std::optional<Field> findSubject(const Sight &sight, const Plate::View &room,
                                 const ClassModel &memory, const Field &taken, float leastArea);

} // namespace mrf
