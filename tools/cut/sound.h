// SPDX-License-Identifier: MIT

#pragma once

#include "cut/writer.h"

namespace mrf::tools::cut {

/// The branches, in gst-launch syntax, that take each sound track of the source to a muxer `mux`.
std::string describeSound(const Source &source, Container container, Trim trim);

/// Prepares those branches in their pipeline.
void connectSound(const Pipeline &pipeline, const Source &source, Container container, Trim trim);

} // namespace mrf::tools::cut
