// SPDX-License-Identifier: MIT

#pragma once

#include "cut/options.h"
#include "detect/face_finder.h"
#include "detect/model/onnx_segmenter.h"
#include "tracker.h"

namespace mrf::tools::cut {

/// The tracker's time step for frames that are this far apart. A pause in a recording is no motion.
inline float stepSeconds(double apart)
{
    return static_cast<float>(std::clamp(std::abs(apart), 0.004, 0.2));
}

/// The optional models, loaded once, and how each quality sets up a tracker.
class Models {
public:
    /// Says how to get a model that is wanted and missing. Throws Failure if one is damaged.
    Models(Quality quality, bool findsPeople);

    bool hasObjectModel() const { return object_ != nullptr; }
    Settings settings(int subjects) const;
    int workingPixels() const { return presetOf(settings(1)).workingPixels; }

    /// A tracker of one marked subject, or else of up to this many people, which it finds.
    /// `period` is the usual time from one frame to the next.
    std::unique_ptr<Tracker> tracker(int people, float period) const;

    /// The object model's logits for a box, in working pixels. Empty if it is absent or has failed.
    PlaneF logitsOfBox(const Image3U8 &image, int factor, const Box &box) const;

private:
    void loadObjectModel();
    void loadPersonModel();
    std::shared_ptr<Detector> detector() const;

    Quality quality_;
    std::shared_ptr<ObjectModel> object_;
    std::shared_ptr<OnnxSegmenter> person_;
    std::shared_ptr<FaceFinder> faces_;
};

} // namespace mrf::tools::cut
