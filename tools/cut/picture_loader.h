// SPDX-License-Identifier: MIT

#pragma once

#include "common/program.h"

namespace mrf::tools::cut {

/// A picture file, in a form that `decodebin` takes. Null if it cannot be read.
Owned<GstSample> loadPicture(const std::string &path);

} // namespace mrf::tools::cut
