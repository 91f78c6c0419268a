// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "frame_converter.h"

namespace mrf {

/// Brings mrfpropagate's input frames to the forms that the tracker and the outputs need. Each
/// result is valid until the next call of the same method.
class InputConverter {
public:
    /// `out` is the format of `src`.
    InputConverter(const GstVideoInfo &in, const GstVideoInfo &out);

    /// The frame in a format that can be read in place, which the methods below need.
    const MappedFrame &readable(const MappedFrame &in);

    /// The frame, or one field, at full size with 8-bit samples.
    FrameView trackerInput(const MappedFrame &in, PictureRows rows);

    /// With 8-bit samples.
    Component alphaOf(const MappedFrame &in) { return in.narrowAlpha(narrowedAlpha_); }

    /// This may run in parallel with `trackerInput`.
    void copyToOutput(const MappedFrame &in, const MappedFrame &out);
    void copyToPreview(const MappedFrame &in, const MappedFrame &preview);

private:
    std::optional<FrameConverter> unpacker_; // these two for input that is not readable
    std::optional<ScratchFrame> unpacked_;
    std::optional<FrameConverter> copier_;
    std::optional<FrameConverter> previewer_;
    GstVideoInfo previewInfo_{};
    std::optional<FrameConverter> narrower_; // these three for input of more than 8 bits
    std::optional<ScratchFrame> narrowed_;
    PlaneU8 narrowedAlpha_;
    Image3U8 deinterlaced_;
};

} // namespace mrf
