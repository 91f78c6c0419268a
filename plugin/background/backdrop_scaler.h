// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "background/backdrop_queue.h"
#include "composite/fit_backdrop.h"
#include "frames.h"

namespace mrf {

/// Scales, crops and converts frames of a video backdrop, as `fitBackdrop` does a picture.
class BackdropScaler {
public:
    /// Returns null if the buffer does not hold its frame. The result lasts until the next call.
    const Image3U8 *fit(const BackdropQueue::Frame &frame, const MappedFrame &canvas,
                        const Presentation &presentation);

private:
    const MappedFrame &convert(const MappedFrame &source, const GstVideoInfo &target,
                               const Box &crop);

    BackdropQueue::Frame frame_; // `backdrop_` was made from these two
    Orientation orientation_;
    Image3U8 backdrop_;

    GstVideoInfo from_{}; // `converter_` was made for these two
    GstVideoInfo to_{};
    std::optional<ScratchFrame> converted_;
    std::unique_ptr<GstVideoConverter, decltype(&gst_video_converter_free)> converter_{
        nullptr, gst_video_converter_free};
};

} // namespace mrf
