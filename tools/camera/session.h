// SPDX-License-Identifier: MIT

#pragma once

#include "camera_source.h"
#include "file_source.h"
#include "keyer.h"
#include "output_set.h"

namespace mrf::tools::camera {

/// One run of the program: a source, the keyer and the outputs. Every method is for the main
/// thread.
class Session {
public:
    /// `nodeName` is for `--pipewire`. Throws Failure.
    Session(const Values &saved, const Values &given, std::string nodeName);
    Session(const Session &) = delete;
    Session &operator=(const Session &) = delete;
    ~Session();

    /// Changes the running camera. Throws Failure for what cannot be done.
    void apply(const Values &given);

    /// Call this often. Returns false once there is no more to do. Throws Failure.
    bool update();

    /// Closes the outputs, and returns whether all have worked.
    bool finish();

private:
    void openCamera(const Values &given);
    void addOutputs(const Options &wanted, const Options &all);
    void updateCamera(CameraSource &camera);
    void obey(const Window::Input &input);

    Values values_;
    Options options_;
    std::string lastImage_;
    std::string nodeName_;
    VideoFormat format_;
    bool quits_ = false;
    GstClockTime wantedUntil_ = 0;
    GstClockTime nextBackdropAt_ = 0;
    int owedBackdrops_ = 0;

    // Frames flow from the last to the first, so they are destroyed in that order.
    OutputSet outputs_;
    std::unique_ptr<Keyer> keyer_;
    std::unique_ptr<CameraSource> camera_;
    std::unique_ptr<FileSource> file_;
};

} // namespace mrf::tools::camera
