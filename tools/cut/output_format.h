// SPDX-License-Identifier: MIT

#pragma once

#include "cut/options.h"
#include "cut/source.h"

namespace mrf::tools::cut {

/// The raw frames that the encoder gets: as near to the source's as the format allows.
GstVideoInfo outputInfoFor(const Source &source, Container container, Content content);

/// A low estimate of the output's size.
double leastBytesPerPixel(Container container, Content content);

} // namespace mrf::tools::cut
