// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include <gst/video/video.h>

// What the elements before a sink pad are and do.

namespace mrf {

/// The answer to a latency query, or nothing if it failed.
std::optional<bool> queryLiveness(GstPad *sinkPad);

/// For when the query fails, as it does for a camera that states no frame rate. Only sources that
/// say so count as not live, since that answer makes video wait.
bool hasLiveSource(GstPad *sinkPad);

/// Whether an element upstream has turned the video as its tag asks. The `videoflip` of GStreamer
/// 1.22.0 leaves the tag in the stream when it does.
bool isTurnedUpstream(GstPad *sinkPad, GstVideoOrientationMethod tagged);

} // namespace mrf
