// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include <gst/video/video.h>

#include "image/orientation.h"

// Queries about the elements upstream of a sink pad.

namespace mrf {

/// The answer to a latency query, or nothing if it failed.
std::optional<bool> queryLiveness(GstPad *sinkPad);

/// A fallback for when the query fails, as for a camera with no frame rate. The result is false
/// only if there are sources and none is live, since non-live video waits for masks.
bool hasLiveSource(GstPad *sinkPad);

/// The orientation that an event gives the frames, if it is a tag event that has one. They are
/// upright if an upstream element has applied it already.
std::optional<Orientation> taggedOrientation(GstPad *sinkPad, GstEvent *event);

} // namespace mrf
