// SPDX-License-Identifier: MIT

#pragma once

#include <mutex>
#include <string>

#include <gst/video/video.h>

namespace mrf::tools::cut {

/// Learns from a `decodebin` what its decoded caps do not say, or say wrongly.
class StreamProbe {
public:
    /// Before it starts. This must outlive it.
    void watch(GstElement *decodebin);

    /// After the first frame. Returns false if the file is known not to state its colours.
    /// Throws Failure if they cannot be decoded.
    bool correctColours(GstVideoInfo &info);

private:
    void watchElement(GstElement *element);
    void takeFromParser(GstPadProbeInfo *info, bool isInput);

    std::mutex mutex_; // guards all below
    bool isParsed_ = false;
    bool isPng_ = false;
    bool isVp8_ = false;
    GstVideoColorimetry container_{};
    GstVideoColorimetry bitstream_{};
};

struct SoundTracks {
    int count = 0;
    bool allAac = true;
    std::string undecodable; // the kind of one that there is no decoder for
};

/// Of a `decodebin` that has given a frame.
SoundTracks soundTracksOf(GstElement *decodebin);

/// Makes a `decodebin` leave the streams of other media encoded.
void decodeOnly(GstElement *decodebin, GstElementFactoryListType media);

/// Whether the stream that has reached this sink is tagged to be turned or flipped.
bool hasOrientationTag(GstElement *sink);

} // namespace mrf::tools::cut
