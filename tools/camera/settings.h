// SPDX-License-Identifier: MIT

#pragma once

#include "arguments.h"

namespace mrf::tools::camera {

/// What `--save` has kept. A file that cannot be used is named in a warning, and gives nothing. A
/// picture that has gone is left out.
Values loadSettings();

/// Keeps those of the values that describe the camera and the look. Throws Failure.
void saveSettings(const Values &values);

} // namespace mrf::tools::camera
