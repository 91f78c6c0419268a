// SPDX-License-Identifier: MIT

#pragma once

#include "image/plane.h"

namespace mrf {

/// A mask that may mark several subjects.
struct LabelMask {
    PlaneU8 alpha;    // of all of them together
    PlaneU8 labels{}; // of any size, and 0 for none; empty if the mask does not tell subjects apart

    bool empty() const { return alpha.empty(); }
    bool operator==(const LabelMask &) const = default;
};

inline bool hasLabel(const PlaneU8 &labels, uint8_t label)
{
    for (int y = 0; y < labels.height(); ++y)
        if (std::memchr(labels.row(y), label, labels.width()))
            return true;
    return false;
}

/// The part of `alpha` that has this label.
inline PlaneU8 alphaOfLabel(PlaneU8 alpha, const PlaneU8 &labels, uint8_t label)
{
    const auto [width, height] = alpha.size();
    for (int y = 0; y < height; ++y) {
        const uint8_t *from = labels.row((2 * y + 1) * labels.height() / (2 * height));
        uint8_t *row = alpha.row(y);
        for (int x = 0; x < width; ++x)
            if (row[x] != 0 && from[(2 * x + 1) * labels.width() / (2 * width)] != label)
                row[x] = 0;
    }
    return alpha;
}

} // namespace mrf
