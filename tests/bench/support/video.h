// SPDX-License-Identifier: MIT

#pragma once

#include <memory>
#include <optional>

#include <gst/gst.h>

#include "image/frame.h"
#include "support/clip.h"

namespace mrf::bench {

/// A frame of 8-bit video. Copies share its pixels, which live as long as any of them.
class Frame {
public:
    /// Takes over the caller's reference.
    explicit Frame(GstSample *sample);

    const FrameView &view() const { return view_; }
    /// How long it is shown.
    float seconds() const { return seconds_; }
    GstSample *sample() const;

    /// A copy of the first component, which is all there is of a grey frame.
    BytePlane luma() const;

private:
    struct Mapping;

    std::shared_ptr<Mapping> mapping_;
    FrameView view_;
    float seconds_;
};

/// Decodes a clip in order, to planar YUV: in the decoder's own format wherever that is one.
class VideoReader {
public:
    explicit VideoReader(const Clip &clip);

    /// Nothing once the clip has ended.
    std::optional<Frame> next();

private:
    std::string location_;
    std::shared_ptr<GstElement> pipeline_;
    std::shared_ptr<GstElement> sink_;
};

/// The first `limit` frames of a clip, or all of them if it has fewer.
std::vector<Frame> readFrames(const Clip &clip, size_t limit = SIZE_MAX);

/// Throws the first error that is waiting on the bus, if there is one.
void throwPendingError(GstBus *bus, const std::string &context);

} // namespace mrf::bench
