// SPDX-License-Identifier: MIT

#pragma once

#include "image/window.h"
#include "settings.h"

namespace mrf {

/// How much work a frame gets. Each speed preset stands for one.
struct Effort {
    /// The most that a large frame is reduced to. Finer detail is left to the matte.
    int scenePixels;
    WindowBudget window;
    /// How much of the room is learned in one frame.
    int plateBandPixels;
    /// Whether the cues' verdict gets a second look.
    bool review = false;
};

const Effort &effortOf(const Settings &settings);

} // namespace mrf
