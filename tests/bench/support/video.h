// SPDX-License-Identifier: MIT

#pragma once

#include "clip.h"
#include "pipeline.h"

namespace mrf::bench {

/// Decodes a clip in order, to planar YUV: in the decoder's own format wherever that is one.
class VideoReader {
public:
    explicit VideoReader(const Clip &clip);

    /// Nothing once the clip has ended.
    std::optional<Frame> next() { return pipeline_.pull(); }

private:
    Pipeline pipeline_;
};

/// The first `limit` frames of a clip, or all of them if it has fewer.
std::vector<Frame> readFrames(const Clip &clip, size_t limit = SIZE_MAX);

} // namespace mrf::bench
