// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "frame_converter.h"
#include "options.h"
#include "tracker.h"

namespace mrf {

/// All of mrfpropagate's work on pixels that depends on the negotiated formats.
class Renderer {
public:
    Renderer(const GstVideoInfo &in, const GstVideoInfo &out);

    /// The frame in a native format, which the functions below need. Valid until the next call.
    const MappedFrame &toNative(const MappedFrame &in);

    /// The frame, or one field, at full size with 8-bit samples. Valid until the next call.
    FrameView trackerInput(const MappedFrame &in, PictureRows rows);

    /// Call this before `render`. It may run in parallel with `trackerInput` and `setMatte`.
    void copyColours(const MappedFrame &in, const MappedFrame &out);

    /// Sets the matte of the frame, or of each field in turn. The last one must stay valid.
    void setMatte(const Matte &matte, Size frame, PictureRows rows, const Options &options);

    /// Paints the output and returns its key, which is valid until the next `setMatte`.
    Component render(const MappedFrame &in, const Options &options, const MappedFrame &out);

    /// Draws strokes on the output, if that is an overlay.
    static void annotate(const std::vector<Stroke> &strokes, const Options &options,
                         const MappedFrame &out);

    /// Replaces `render` for a frame that could not be read: black, with the fallback as its key.
    static Component renderBlack(Fallback fallback, const MappedFrame &out);

private:
    BufferPool pool_;
    std::optional<FrameConverter> unpacker_; // these two for input that is not native
    std::optional<ScratchFrame> unpacked_;
    std::optional<FrameConverter> copier_;
    std::optional<FrameConverter> narrower_; // these three for input of more than 8 bits
    std::optional<ScratchFrame> narrowed_;
    PlaneU8 narrowedAlpha_;
    Image3U8 deinterlaced_;
    PlaneU8 woven_; // the keys of both fields
    PlaneU8 storage_;
    Component key_;
    bool hasSubject_ = false;
};

} // namespace mrf
