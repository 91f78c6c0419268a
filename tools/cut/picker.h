// SPDX-License-Identifier: MIT

#pragma once

#include "common/window.h"
#include "cut/models.h"
#include "cut/proxy.h"

namespace mrf::tools::cut {

/// Lets the user add marks in a window, and returns all marks. Throws Cancelled if they give up.
/// `start` has the frame and the subject to begin with.
Marks pickMarks(Window &window, Marks marks, const Mark &start, const Proxy &proxy,
                double pixelAspect, const Models &models);

} // namespace mrf::tools::cut
