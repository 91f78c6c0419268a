// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "image/plane.h"

namespace mrf {

/// Gives the labels of one stream's masks their subject numbers.
class LabelNumbering {
public:
    /// Replaces each label by its number, from 1 in the labels' order. A mask with only labels that
    /// the masks before it had keeps their numbers. Returns the labels whose number is above
    /// `maxSubjects`; they become 0.
    std::vector<int> apply(PlaneU8 &labels, int maxSubjects);

private:
    std::vector<uint8_t> known_; // sorted
};

} // namespace mrf
