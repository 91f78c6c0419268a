// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include <gst/video/video.h>

#include "common/program.h"
#include "detect/model/child_process.h"

namespace mrf::tools::cut {

/// FFmpeg, which turns a Matroska stream into WebM. No GStreamer release writes that with alpha.
class WebmEncoder {
public:
    /// Throws Failure unless it is installed, with its VP9 encoder.
    static void check();

    WebmEncoder(const GstVideoInfo &info, const std::filesystem::path &output);
    WebmEncoder(const WebmEncoder &) = delete;
    WebmEncoder &operator=(const WebmEncoder &) = delete;
    ~WebmEncoder() { kill(); }

    /// The descriptor to write the stream to.
    int input() const { return input_->get(); }
    /// Closes that, and waits. Throws Failure or Cancelled.
    void finish();
    void kill() const;

private:
    std::optional<Descriptor> input_;
    Owned<GSubprocess> process_;
};

} // namespace mrf::tools::cut
