// SPDX-License-Identifier: MIT

#pragma once

#include "cut/options.h"

namespace mrf::tools::cut {

/// Does all of a command. Throws Failure or Cancelled, and then has changed no output.
void run(Options options);

} // namespace mrf::tools::cut
