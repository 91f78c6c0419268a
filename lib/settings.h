// SPDX-License-Identifier: MIT

#pragma once

namespace mrf {

enum class MethodKind { Adaptive, Classic };

enum class Speed { Fast, Balanced, Best };

struct ClassicSettings {
    /// About how many regions a frame is cut into, as in the paper.
    int superpixels = 1000;
    /// The colour distance, |dY| + 2|dU| + 2|dV| in 8-bit levels, that weakens a path by 1/e.
    float kernelSize = 2;

    bool operator==(const ClassicSettings &) const = default;
};

struct Settings {
    MethodKind method = MethodKind::Adaptive;
    Speed speed = Speed::Balanced;
    ClassicSettings classic;

    bool operator==(const Settings &) const = default;
};

} // namespace mrf
