// SPDX-License-Identifier: MIT

#pragma once

#include "options.h"

namespace mrf::tools::camera {

constexpr const char *kKeyHelp = "space  effect off and on\n"
                                 "b      blur, in steps\n"
                                 "\u2190 \u2192    pictures\n"
                                 "m      mirror\n"
                                 "f      follow\n"
                                 "click  keep this (right: anybody)\n"
                                 "s      save the look\n"
                                 "h      these keys\n"
                                 "q      quit";

/// What a key in the window does. Both are empty for one that does nothing.
struct KeyAction {
    Values values;
    std::string text; // to show
};

/// `key` is a keysym's name in lower case. `lastImage` is where the pictures go on from.
/// Throws Failure if there is no picture to step to.
KeyAction actionOf(const std::string &key, const Options &options, const std::string &lastImage);

} // namespace mrf::tools::camera
