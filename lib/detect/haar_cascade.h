// SPDX-License-Identifier: MIT

#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "base/geometry.h"

namespace mrf {

/// A Viola-Jones classifier: stages of boosted decision trees on upright Haar features.
struct HaarCascade {
    /// Reads the XML that OpenCV ships. Throws std::runtime_error if it is anything else.
    static HaarCascade parse(std::string_view xml);

    struct Rectangle {
        Box box;
        float weight = 0;
    };
    /// A feature with two rectangles leaves the third empty.
    using Feature = std::array<Rectangle, 3>;

    struct Node {
        Feature feature;
        float threshold = 0;
        /// For values below the threshold, and for the rest: the offset to the next node, or 0 if
        /// the tree ends at the leaf.
        std::array<int, 2> next{};
        std::array<float, 2> leaf{};
    };

    struct Stage {
        float threshold = 0;
        std::vector<size_t> roots; // of its trees, in `nodes`
    };

    Size window;
    std::vector<Node> nodes;
    std::vector<Stage> stages;
};

} // namespace mrf
