// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "background/backdrop_queue.h"
#include "composite/fit_backdrop.h"
#include "frames.h"

namespace mrf {

/// Scales, crops and turns frames of a video backdrop, as FittedPicture does a picture.
class BackdropScaler {
public:
    /// Nothing if the buffer does not hold its frame. The result lasts until the next call.
    std::optional<BackdropView> fit(const BackdropFrame &frame, const BackdropFormat &format,
                                    Fit fit);

private:
    /// A GstVideoConverter that changes only the size and the layout.
    class Resampler {
    public:
        const MappedFrame &operator()(const MappedFrame &source, const Box &crop,
                                      GstVideoFormat format, Size size);

    private:
        GstVideoInfo from_{}; // `converter_` was made for these three
        GstVideoInfo to_{};
        Box crop_;
        std::optional<ScratchFrame> result_;
        std::unique_ptr<GstVideoConverter, decltype(&gst_video_converter_free)> converter_{
            nullptr, gst_video_converter_free};
    };

    Resampler unpack_;
    Resampler scale_;
    Image3U8 turned_;
};

} // namespace mrf
