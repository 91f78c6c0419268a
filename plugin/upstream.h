// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include <gst/video/video.h>

// Queries about the elements upstream of a sink pad.

namespace mrf {

/// The answer to a latency query, or nothing if it failed.
std::optional<bool> queryLiveness(GstPad *sinkPad);

/// A fallback for when the query fails, as for a camera with no frame rate. The result is false
/// only if there are sources and none is live, since non-live video waits for masks.
bool hasLiveSource(GstPad *sinkPad);

/// Whether an upstream element has already applied the orientation tag. The `videoflip` of
/// GStreamer 1.22.0 leaves the tag in the stream when it does.
bool isReorientedUpstream(GstPad *sinkPad, GstVideoOrientationMethod tagged);

} // namespace mrf
