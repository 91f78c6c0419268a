// SPDX-License-Identifier: MIT

#pragma once

#include <memory>

#include "detect/detector.h"
#include "image/orientation.h"
#include "subject/back_off.h"
#include "subject/detection_worker.h"

namespace mrf {

struct DetectionSettings {
    std::shared_ptr<Detector> detector{}; // null for none
    float modelSeconds = 0; // between the model's runs while there is a subject; 0 for none
    bool live = false;      // a slow detector then runs on the worker's thread
    Orientation orientation{};
    std::stop_token stop{}; // cancels a run that the stream is waiting for
    std::function<void(const char *cause)> onFailure{};
    std::function<void(bool marksEverything)> onModelFault{};
};

/// Runs the stream's detector, one request at a time. It shows the detector an upright image,
/// brings a late result to the current frame, and pauses for longer after each failure in a row.
class DetectionScheduler {
public:
    struct Answer : DetectionResult {
        bool searched = false;
    };

    void configure(DetectionSettings settings);
    const DetectionSettings &settings() const { return settings_; }

    /// Call this once for each frame, before the rest.
    void advance(float seconds);

    /// Whether `submit` may be called.
    bool isReady() const;
    /// Whether the last request has failed, or is taking so long that it probably will.
    bool isFailing() const;
    /// `frame` is the working frame, if the request has only a part of it.
    void submit(DetectionRequest request, Image3U8 frame = {});

    /// The answer to the last request once it has come, unless `image` is another picture.
    std::optional<Answer> collect(const Image3U8 &image);

    /// The next frame does not follow the last. This does not wait for the detector.
    void interrupt();

private:
    struct Outcome {
        Answer answer;
        Image3U8 image; // that it is for
    };

    static Outcome detect(Detector &detector, DetectionRequest request, Orientation orientation,
                          const std::stop_token &stop);
    void fail(const char *cause);

    DetectionSettings settings_;
    DetectionWorker<Outcome> worker_;
    bool stale_ = false;     // the answer that is under way will be ignored
    bool cancelled_ = false; // and so will its failure
    bool continuous_ = true; // the next request follows the last
    float sinceSubmit_ = 0;
    BackOff backOff_;
};

} // namespace mrf
