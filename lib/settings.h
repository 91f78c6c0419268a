// SPDX-License-Identifier: MIT

#pragma once

namespace mrf {

enum class MethodKind { Adaptive, Classic };

struct ClassicSettings {
    int superpixels = 1000;
    float kernelSize = 30;

    bool operator==(const ClassicSettings &) const = default;
};

struct Settings {
    MethodKind method = MethodKind::Adaptive;
    ClassicSettings classic;

    bool operator==(const Settings &) const = default;
};

} // namespace mrf
