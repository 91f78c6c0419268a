// SPDX-License-Identifier: MIT

#pragma once

#include "cut/options.h"
#include "cut/proxy.h"
#include "cut/writer.h"

namespace mrf::tools::cut {

/// The frames that are worked on.
struct Selection {
    Span span;
    Trim trim;  // their times
    Trim whole; // those of all frames
};

/// About how many frames `index` will copy. Throws Failure if a position is plainly past the end.
int framesToIndex(const Source &source, const Options &options);

/// Decodes the source once, and gives the proxy the selected frames and all up to any mark outside
/// them. Turns each position in `options` into a frame, or throws Failure.
Selection index(const Source &source, Options &options, Proxy &proxy);

} // namespace mrf::tools::cut
