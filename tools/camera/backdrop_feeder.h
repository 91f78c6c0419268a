// SPDX-License-Identifier: MIT

#pragma once

#include <atomic>

#include "frame_loop.h"

namespace mrf::tools::camera {

/// Plays a loop into `backdrop_sink` for as long as it exists.
class BackdropFeeder {
public:
    /// `videoTime` is that of the latest frame, and must outlive this.
    BackdropFeeder(GstElement *background, std::unique_ptr<FrameLoop> loop,
                   const std::atomic<GstClockTime> &videoTime);
    BackdropFeeder(const BackdropFeeder &) = delete;
    BackdropFeeder &operator=(const BackdropFeeder &) = delete;
    ~BackdropFeeder();

private:
    void pushNext();

    GstElement *background_;
    std::unique_ptr<FrameLoop> loop_;
    const std::atomic<GstClockTime> &videoTime_;
    GstElement *source_;
    Owned<GstPad> pad_;
    GstClockTime time_ = 0;
};

} // namespace mrf::tools::camera
