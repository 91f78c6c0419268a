// SPDX-License-Identifier: MIT

#pragma once

#include "cut/models.h"
#include "cut/proxy.h"

namespace mrf::tools::cut {

/// One frame's colours show badly what in a box is the subject. This also uses the frames around
/// it, and returns labels of the working frame. The box is in the proxy's pixels.
/// `errsLarge` keeps whatever the model or the tracker takes for the subject.
PlaneF refineBox(const Box &box, int frame, const Proxy &proxy, const Models &models,
                 bool errsLarge);

} // namespace mrf::tools::cut
