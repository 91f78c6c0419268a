// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <thread>

#include "plate/plate_capture.h"
#include "propagate/scene_files.h"

namespace mrf {

/// Does what `capture-plate` asks. The file is written on a thread of its own.
class PlateRecorder {
public:
    PlateRecorder(GstElement *element, SceneFiles &scene) : element_(element), scene_(scene) {}

    /// For any thread. `location` may be null. A request during a capture starts it again, and the
    /// result then goes to both files.
    void request(const char *location);

    // For the streaming thread.
    bool wantsFrame();
    void add(const FrameView &frame, float seconds);
    /// Ends a capture with the frames that it has.
    void finish();

    /// While no data flows. It waits until the files are written.
    void stop();

private:
    void save(const Image3U8 &plate, const std::string &location) const;

    GstElement *element_;
    SceneFiles &scene_;
    Synchronized<std::vector<std::string>> requests_; // an empty one is for no file
    std::vector<std::string> locations_;              // of the capture that is under way
    PlateCapture capture_;
    std::jthread writer_;
};

} // namespace mrf
