// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <future>

#include "detect/face_detector.h"
#include "detect/motion_detector.h"
#include "detect/onnx_segmenter.h"
#include "image/downscale.h"
#include "mrf/segmentation.h"
#include "seed/guide_filter.h"
#include "seed/seed_input.h"
#include "seed/seed_prior.h"

namespace mrf {

enum class AutoSeed { None, Face, Motion, Roi, Model };

struct AutoSeedConfig {
    AutoSeed kind = AutoSeed::None;
    std::shared_ptr<FaceDetector> faces{}; // each is needed only by its own kind
    std::shared_ptr<OnnxSegmenter> model{};
    float modelSeconds = 0; // between the model's runs while there is a subject; 0 for none
    bool live = false;      // the detectors then run beside the stream, which does not wait
    std::function<void(const char *cause)> onFailure{}; // that run of a detector is ignored
};

/// Schedules the detectors, and turns their results and the guide into proposals for the tracker.
class AutoSeeder {
public:
    struct Candidate {
        SeedPrior prior;
        bool acceptDistractor; // the subject has been gone for so long that anybody will do
    };

    struct Proposals {
        std::vector<Candidate> candidates; // best first, while there is no subject
        PlaneF guide;                      // the part of the probability map that is the subject's
    };

    void configure(AutoSeedConfig config) { config_ = std::move(config); }
    bool enabled() const { return config_.kind != AutoSeed::None; }

    /// Takes every frame that is processed, with the tracker's state and result for it.
    Proposals update(const WorkingFrame &frame, const SeedInput &seed, TrackingState state,
                     const Segmentation &result);

    /// Says that a candidate was not the subject, so that detection pauses for a moment.
    void reject();

    /// The next frame does not follow the last. Neither waits for a detector that is running.
    void interrupt();
    void reset();

private:
    struct DetectorResult {
        Box face;
        PlaneU8 probability;
        Image3U8 image; // that it was run on
    };

    std::optional<SeedPrior> detectInline(const WorkingFrame &frame, const Detection &upstream,
                                          bool wanted);
    DetectorResult runDetector(const Image3U8 &image, bool wanted);

    AutoSeedConfig config_;
    MotionDetector motion_;
    GuideComponentFilter guideFilter_;
    std::future<DetectorResult> running_;
    bool stale_ = false; // the running detector's result will be ignored
    float sinceRun_ = INFINITY;
    float lostSeconds_ = 0;
    float retrySeconds_ = 0; // until another candidate may be tried
};

} // namespace mrf
