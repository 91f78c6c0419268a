// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include <gst/video/video.h>

#include "image/convert_colours.h"
#include "image/interlace.h"
#include "support.h"

namespace mrf {

/// A mapped video buffer, as lib's views. Its size is that of the caps; a video meta may be larger.
class MappedFrame {
public:
    MappedFrame(const GstVideoInfo &info, GstBuffer *buffer, GstMapFlags flags);
    MappedFrame(const MappedFrame &) = delete;
    MappedFrame &operator=(const MappedFrame &) = delete;
    ~MappedFrame();

    /// False if the buffer does not hold a frame of these caps.
    explicit operator bool() const { return mapped_; }

    GstVideoFrame *get() const { return &frame_; }
    Size size() const { return size_; }
    int depth() const { return static_cast<int>(GST_VIDEO_FRAME_COMP_DEPTH(&frame_, 0)); }
    SampleDepth sampleDepth() const;
    GstVideoFormat format() const { return GST_VIDEO_FRAME_FORMAT(&frame_); }
    bool hasAlpha() const { return GST_VIDEO_INFO_HAS_ALPHA(&frame_.info); }
    bool isGrey() const { return GST_VIDEO_INFO_IS_GRAY(&frame_.info); }

    WritableComponent component(int index) const;
    WritableComponent alpha() const { return component(GST_VIDEO_COMP_A); }
    /// The alpha, or else the unused byte of a 32-bit RGB pixel. With neither, its data is null.
    WritableComponent alphaOrPadding() const;
    MutableFrameView canvas() const;
    FrameView view() const;

    /// The whole frame, or its two fields in capture order.
    std::vector<PictureRows> pictures() const;

    /// The alpha with 8-bit samples. `storage` holds them if the frame's own are deeper.
    Component narrowAlpha(PlaneU8 &storage) const;

    /// Zeroes the padding between rows, so that stale data cannot end up in files. Call it before
    /// painting.
    void clearPadding() const;

private:
    mutable GstVideoFrame frame_{}; // GStreamer's functions take non-const pointers
    Size size_;
    bool mapped_;
};

/// A frame with its own buffer.
struct ScratchFrame {
    explicit ScratchFrame(const GstVideoInfo &info);

    /// Copies the interlacing flags of `source`, and returns the frame.
    const MappedFrame &like(const MappedFrame &source) const;

    GstPtr<GstBuffer> buffer;
    MappedFrame frame;
};

Colourimetry colourimetryOf(const GstVideoInfo &info);

} // namespace mrf
