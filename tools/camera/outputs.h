// SPDX-License-Identifier: MIT

#pragma once

#include "options.h"
#include "support.h"

namespace camera {

/// The end of the pipeline, in gst-launch syntax. Its last element is named "sink".
std::string describeOutput(const Options &options);

/// Gives that element its file or device.
void configureOutput(const Pipeline &pipeline, const Options &options);

} // namespace camera
