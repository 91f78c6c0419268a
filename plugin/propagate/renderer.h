// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "frame_converter.h"
#include "propagate/output_key.h"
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

    /// Call this before `render`. It may run in parallel with `trackerInput` and `setMattes`.
    void copyColours(const MappedFrame &in, const MappedFrame &out);

    /// Takes the tracker's result for the frame, or for each field in turn. The last must stay
    /// valid. `separate` says which subjects have a pad of their own.
    void setMattes(const Tracker &tracker, const Matte &all, Size frame, PictureRows rows,
                   const Options &options, SubjectSet separate);

    /// Finishes the keys, and paints `out` unless it is null.
    void render(const MappedFrame &in, const Options &options, const MappedFrame *out);

    /// The key of the subject with this number, or for 0 of all. Valid from `render` until the next
    /// `setMattes`, and for a subject only if it was named there.
    Component keyOf(int number) const { return keys_[number].view(); }

    /// Draws strokes on the output, if that is an overlay.
    static void annotate(const std::vector<Stroke> &strokes, const Options &options,
                         const MappedFrame &out);

    /// Replaces `render` for a frame that could not be read: black, with the fallback as its key.
    static void renderBlack(const Options &options, const MappedFrame &out);

private:
    void paint(const Options &options, const MappedFrame &out) const;
    void paintOverlays(const MappedFrame &out) const;

    BufferPool pool_;
    std::optional<FrameConverter> unpacker_; // these two for input that is not native
    std::optional<ScratchFrame> unpacked_;
    std::optional<FrameConverter> copier_;
    std::optional<FrameConverter> narrower_; // these three for input of more than 8 bits
    std::optional<ScratchFrame> narrowed_;
    PlaneU8 narrowedAlpha_;
    Image3U8 deinterlaced_;
    std::array<OutputKey, kMaxSubjects + 1> keys_; // by subject number, and first that of all
    SubjectSet separate_;                          // the subjects whose keys are set
    bool tintsEach_ = false;
    PlaneU8 labels_;
    OutputKey labelKey_;
};

} // namespace mrf
