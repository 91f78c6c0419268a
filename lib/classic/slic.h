// SPDX-License-Identifier: MIT

#pragma once

#include "classic/superpixels.h"

namespace mrf {

/// Cuts a picture into about `count` connected regions of like colour by SLIC: k-means on colour
/// and place, in which a centre claims only pixels nearby.
Superpixels findSuperpixels(const BytePicture &picture, int count);

/// The same from the centres of `last`, which has the picture's size. It takes fewer rounds.
Superpixels followSuperpixels(const BytePicture &picture, const Superpixels &last);

} // namespace mrf
