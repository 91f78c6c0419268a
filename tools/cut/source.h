// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include "common/pipeline.h"
#include "cut/sequence.h"
#include "cut/stream_probe.h"

namespace mrf::tools::cut {

/// The input: a video file, or numbered pictures.
struct Source {
    /// Decodes the first frame. Throws Failure.
    Source(std::string name, double pictureRate);

    std::string path;
    std::optional<NamePattern> pattern;
    std::vector<int> numbers; // of the pictures
    double pictureRate;

    GstVideoInfo info{};               // upright
    Owned<GstCaps> caps;               // as decoded, with any HDR metadata
    std::optional<GstSegment> segment; // of the first frames
    bool isTurned = false;
    bool statesColours = true; // or else its colorimetry is the usual one for its size
    SoundTracks sound;
    double seconds = 0; // 0 if it is not known

    double pixelAspect() const { return static_cast<double>(info.par_n) / info.par_d; }
    GstClockTime period() const;
    GstClockTime timeOfPicture(size_t index) const;
    /// An estimate, or 0.
    int frames() const;
};

struct Frame {
    Owned<GstSample> sample;
    int number;
    GstClockTime time; // always after the last frame's
    GstClockTime duration;

    GstBuffer *buffer() const { return gst_sample_get_buffer(sample.get()); }
};

/// Decodes the frames in order. All have the first one's size and format.
class FrameReader {
public:
    explicit FrameReader(const Source &source);

    /// Nothing at the end. Throws Failure or Cancelled.
    std::optional<Frame> next();

    GstElement *decoder() const { return pipeline_["decoder"]; }
    GstElement *sink() const { return pipeline_["out"]; }

private:
    Owned<GstSample> pull();
    void pushPicture();

    const Source &source_;
    size_t pushed_ = 0; // on the source's thread
    int count_ = 0;
    GstClockTime lastTime_ = 0;
    GstClockTime lastDuration_ = 0;
    Pipeline pipeline_;
};

} // namespace mrf::tools::cut
