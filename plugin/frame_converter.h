// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "frames.h"

namespace mrf {

/// Copies a frame's colour into a frame of the same size, converting only what differs. The
/// target's alpha is left undefined, unless the source's format is not readable.
class FrameConverter {
public:
    FrameConverter(const GstVideoInfo &from, const GstVideoInfo &to);

    void copy(const MappedFrame &from, const MappedFrame &to);

    /// Whether the formats differ only in memory layout.
    bool keepsSamples() const;

private:
    // The first three exist because GstVideoConverter has few fast paths that add alpha. It is left
    // only with changes of layout.
    enum class Path { WholePixels, Components, V210, Colours, Converter };

    static Path choosePath(const GstVideoInfo &from, const GstVideoInfo &to);
    void convert(const MappedFrame &from, const MappedFrame &to);
    void recode(const MappedFrame &from, const MappedFrame &to);

    GstVideoInfo from_;
    GstVideoInfo to_;
    Path path_;
    std::optional<ScratchFrame> scratch_; // v210 unpacked, or the target with aligned rows
    std::unique_ptr<GstVideoConverter, decltype(&gst_video_converter_free)> converter_{
        nullptr, gst_video_converter_free};
};

} // namespace mrf
