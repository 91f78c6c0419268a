// SPDX-License-Identifier: MIT

#pragma once

#include "cut/models.h"
#include "cut/proxy.h"

namespace mrf::tools::cut {

/// One subject's marks on one frame, as a seed for a tracker that reads the proxy.
SeedInput seedOf(const Marks &marks, const Proxy &proxy);

/// What that seed alone marks in the frame, at the proxy's size.
PlaneU8 segment(const SeedInput &seed, const Image3U8 &image, const Models &models, int people = 0);

/// Points on a frame that tracking has reached may correct its result, or say anew what the
/// subject is. `tracked` is the coverage that it has arrived with.
SeedInput seedAfterTracking(SeedInput seed, const PlaneF &tracked, const Image3U8 &image,
                            const Models &models);

} // namespace mrf::tools::cut
