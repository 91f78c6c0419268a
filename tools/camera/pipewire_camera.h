// SPDX-License-Identifier: MIT

#pragma once

#include <mutex>

#include "output.h"
#include "pipewire_readers.h"

namespace mrf::tools::camera {

/// A PipeWire node that browsers see as a camera. A reader that leaves or cannot agree on a format
/// is an error in pipewiresink before 1.6, after which only a new one works. So this makes a new
/// one.
class PipeWireCamera : public Output {
public:
    /// Throws Failure if PipeWire cannot be reached.
    explicit PipeWireCamera(std::string name);
    PipeWireCamera(const PipeWireCamera &) = delete;
    PipeWireCamera &operator=(const PipeWireCamera &) = delete;
    ~PipeWireCamera() override { PipeWireCamera::close(); }

    void push(GstSample *sample, GstClockTime time) override;
    bool update() override;
    bool isRead() const override { return readers_.any(); }
    bool needsFirstFrame() const override;
    void close() override;

private:
    /// Returns the problem, if there is one.
    std::string connect();

    std::string name_;
    PipeWireReaders readers_;
    GstClockTime retryAt_ = 0;
    GPollFD messages_{};
    mutable std::mutex mutex_; // guards what follows against the keyer's thread
    std::unique_ptr<Pipeline> pipeline_;
    bool hasFrame_ = false;
    Owned<GstSample> last_;
    GstClockTime lastAt_ = 0;
};

} // namespace mrf::tools::camera
