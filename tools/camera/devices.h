// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "common/pipeline.h"
#include "options.h"

namespace mrf::tools::camera {

struct Camera {
    std::string id; // what `--device` takes: a path, or the name of a camera that has none
    std::string name;
    Owned<GstCaps> modes;
    Owned<GstDevice> device{}; // null for Video4Linux
    bool isLoopback = false;
    Owned<GstCaps> mode{}; // the one to capture in

    std::string describe() const;
};

/// Finds Video4Linux cameras, and those that only a device provider such as PipeWire's can reach.
class CameraFinder {
public:
    CameraFinder() = default;
    CameraFinder(const CameraFinder &) = delete;
    CameraFinder &operator=(const CameraFinder &) = delete;
    ~CameraFinder();

    /// The camera that is named, or else the best that is not in `avoided`. Throws Failure.
    Camera choose(const CameraChoice &choice, const std::vector<std::string> &avoided);

    /// Prints each camera with its modes. Throws Failure if there is none.
    void list();

private:
    std::vector<Camera> fromNodes();
    std::vector<Camera> fromProviders();

    Owned<GstDeviceMonitor> monitor_; // started when it is first needed
    std::string problem_;             // with a node that could not be opened
};

} // namespace mrf::tools::camera
