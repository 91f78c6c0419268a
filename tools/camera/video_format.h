// SPDX-License-Identifier: MIT

#pragma once

#include "base/geometry.h"
#include "common/pipeline.h"

namespace mrf::tools::camera {

/// The frames that every output gets. It never changes while the program runs, since call software
/// and encoders cannot follow that.
struct VideoFormat {
    Size size{1280, 720}; // even, for encoders
    int rateNumerator = 30;
    int rateDenominator = 1;
    int aspectNumerator = 1; // of a pixel
    int aspectDenominator = 1;

    VideoFormat() = default;

    /// Takes what the caps state.
    explicit VideoFormat(const GstCaps *caps)
    {
        const GstStructure *fields = gst_caps_get_structure(caps, 0);
        gst_structure_get_int(fields, "width", &size.width);
        gst_structure_get_int(fields, "height", &size.height);
        gst_structure_get_fraction(fields, "framerate", &rateNumerator, &rateDenominator);
        gst_structure_get_fraction(fields, "pixel-aspect-ratio", &aspectNumerator,
                                   &aspectDenominator);
        resize(size);
    }

    void resize(Size to) { size = {std::max(to.width & ~1, 2), std::max(to.height & ~1, 2)}; }

    GstClockTime period() const
    {
        return rateNumerator > 0 ? GST_SECOND * rateDenominator / rateNumerator : GST_SECOND / 30;
    }

    /// In gst-launch syntax, with no format.
    std::string caps() const
    {
        using std::to_string;
        return "video/x-raw,width=" + to_string(size.width) + ",height=" + to_string(size.height) +
               ",pixel-aspect-ratio=" + to_string(aspectNumerator) + "/" +
               to_string(aspectDenominator);
    }
};

/// A frame and the time at which it is shown. The sample is null at the end of a file.
using FrameHandler = std::function<void(GstSample *, GstClockTime)>;

} // namespace mrf::tools::camera
