// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "image/plane.h"

namespace mrf {

/// The position of an old image within a new one of the same view.
struct Registration {
    int quarterTurns = 0; // clockwise, before the scaling
    Box box;              // in pixels of the new image; it may extend beyond it
};

/// Registers two luma planes across a change of camera mode, which may stretch, crop, pad or rotate
/// the view, by exhaustive normalised cross-correlation. Returns nothing if they do not match.
std::optional<Registration> registerPictures(const PlaneU8 &before, const PlaneU8 &after);

/// Maps a plane that covers the old image onto the new one, replicating its border.
PlaneU8 applyRegistration(const PlaneU8 &plane, const Registration &registration, Size size);

} // namespace mrf
