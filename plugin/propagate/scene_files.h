// SPDX-License-Identifier: MIT

#pragma once

#include <gst/video/video.h>

#include "image/plane.h"
#include "loaded_property.h"

namespace mrf {

/// The garbage and hold-out mattes, at the frame's size. Each is null if there is none.
struct FixedMattes {
    std::shared_ptr<const PlaneU8> garbage;
    std::shared_ptr<const PlaneU8> holdout;
};

/// The pictures that describe the fixed scene. The thread that sets a property reads its file, so
/// that the stream does not wait. All methods are thread-safe.
class SceneFiles {
public:
    explicit SceneFiles(GstElement *element);

    LoadedProperty &garbageFile() { return garbageFile_; }
    LoadedProperty &holdoutFile() { return holdoutFile_; }
    LoadedProperty &plateFile() { return plateFile_; }

    bool start();
    void stop();

    /// Warns of a matte that has another shape than the video.
    FixedMattes mattesFor(const GstVideoInfo &video);

    /// In the working colour space, or null.
    std::shared_ptr<const Image3U8> plate() const { return plate_.get(); }
    void setPlate(std::shared_ptr<const Image3U8> plate);

private:
    struct Matte {
        std::shared_ptr<const PlaneU8> original;
        std::shared_ptr<const PlaneU8> scaled;
    };

    LoadedProperty matteFile(const char *role, Synchronized<Matte> &matte);
    std::shared_ptr<const PlaneU8> scaled(const char *role, Synchronized<Matte> &matte,
                                          const GstVideoInfo &video);

    GstElement *element_;
    Synchronized<Matte> garbage_;
    Synchronized<Matte> holdout_;
    Synchronized<std::shared_ptr<const Image3U8>> plate_;
    LoadedProperty garbageFile_;
    LoadedProperty holdoutFile_;
    LoadedProperty plateFile_;
};

} // namespace mrf
