// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <optional>

#include "image/connected_components.h"

namespace mrf {

/// Runs a person model on one upright image, where it works best: on crops that a person fills.
/// Maps cover the whole image, and are from 0 to 1.
class PersonSearch {
public:
    /// Returns a probability map of any size.
    using Model = std::function<PlaneU8(const Image3U8 &)>;
    using BlobFilter = std::function<bool(const Blob &)>;

    struct Found {
        PlaneF map;
        PlaneF agreed; // what the wider views marked too
        /// How well the maps of several views agree, from 0 to 1. They do on a person. What the
        /// model makes of furniture changes with the crop, and in a mirror.
        float stability;
    };

    PersonSearch(Model model, const Image3U8 &image) : model_(std::move(model)), image_(image) {}

    /// The map of a crop around a person, which is 0 outside it. `mask` covers the person.
    PlaneF segmentAround(const Box &person, const PlaneF &mask) const;

    /// Looks in each part of the image, and returns the boxes that may hold somebody, the likeliest
    /// first. `isNew` rejects a connected component for being somebody who is known already.
    std::vector<Box> scan(const BlobFilter &isNew);

    /// Looks closer at a box, after `scan`. Returns nothing if nobody is there.
    std::optional<Found> refine(Box person, const BlobFilter &isNew) const;

private:
    PlaneF segmentCrop(const Box &box, bool mirrored = false) const;
    Found segmentCloseUp() const;
    bool isCloseUp(const PlaneF &mask) const;

    Model model_;
    const Image3U8 &image_;
    PlaneF scanned_;
};

} // namespace mrf
