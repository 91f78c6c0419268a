// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "detect/detector.h"

namespace mrf {

/// Runs a segmentation model for a detector. It can notice a model that marks everything or
/// nothing, as one does whose input is scaled wrongly.
class Segmenter {
public:
    /// Returns a map of any size, or throws.
    using Model = std::function<PlaneU8(const Image3U8 &, const std::stop_token &)>;

    Segmenter(Model model, bool checked) : model_(std::move(model)), checked_(checked) {}

    PlaneU8 run(const Image3U8 &image, const std::stop_token &stop);

    /// Judges the runs that gave `result`. No fault follows a map that marked a part. Until then, a
    /// model that has marked everything gives no result, since that would reveal the background.
    DetectionResult check(DetectionResult result);

private:
    /// In the order in which one outweighs another.
    enum class Coverage { NotRun, Nothing, Everything, Part };

    Model model_;
    bool checked_;
    Coverage seen_ = Coverage::NotRun;
    Coverage reported_ = Coverage::NotRun;
};

} // namespace mrf
