// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "image/plane.h"

namespace mrf {

/// Where an old picture lies in a new one of the same view.
struct Registration {
    int quarterTurns = 0; // clockwise, before the scaling
    Box box;              // in pixels of the new picture, beyond which it may reach
};

/// Registers two luma planes across a change of camera mode, which may stretch, crop, pad or turn
/// the view, by exhaustive normalised cross-correlation. Gives nothing if they do not match.
std::optional<Registration> registerPictures(const PlaneU8 &before, const PlaneU8 &after);

/// A plane that covers the old picture, moved onto the new one. Beyond it, its border repeats.
PlaneU8 applyRegistration(const PlaneU8 &plane, const Registration &registration, Size size);

} // namespace mrf
