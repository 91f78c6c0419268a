// SPDX-License-Identifier: MIT

#pragma once

#include <mutex>
#include <optional>

#include "output.h"

namespace mrf::tools::camera {

/// Writes a file that can be played even if the program or the disk ends first. An earlier file of
/// the name is left alone until the first frame comes.
class Recorder : public Output {
public:
    enum class Sound { None, Microphone, Pushed };

    /// Throws Failure if it could not record.
    Recorder(std::string path, const VideoFormat &format, Sound sound);

    /// Caps with the format and the colorimetry that its encoder takes.
    static std::string coloursFor(const std::string &path, const VideoFormat &format);

    void push(GstSample *sample, GstClockTime time) override;
    /// On the file's thread. The sample is null at the end.
    void pushSound(GstSample *sample, GstClockTime time) const;
    bool update() override;
    void close() override;

private:
    [[noreturn]] void fail(GstMessage *message);

    std::string path_;
    Sound sound_;
    Pipeline pipeline_;
    std::mutex mutex_;                 // guards what follows
    std::optional<GstClockTime> zero_; // from the first frame on
    bool closed_ = false;
};

} // namespace mrf::tools::camera
