// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "image/connected_components.h"

// Runs a person model where it works best: on a crop that the person fills.

namespace mrf {

/// Returns a probability map of any size, or an empty plane.
using SegmentationModel = std::function<PlaneU8(const Image3U8 &)>;

using BlobFilter = std::function<bool(const Blob &)>;

/// The probability map of the whole image, from a crop around `person`. It is 0 outside the crop.
PlaneU8 segmentAround(const SegmentationModel &model, const Image3U8 &image, const Box &person);

/// Looks in each part of the image, and then again around what it found. Empty if there is nobody.
/// `isNew` may reject a connected component of the map, for being somebody who is known already.
PlaneU8 findPerson(const SegmentationModel &model, const Image3U8 &image,
                   const BlobFilter &isNew = {});

} // namespace mrf
