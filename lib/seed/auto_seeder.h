// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <future>

#include "detect/face_detector.h"
#include "detect/model/onnx_segmenter.h"
#include "detect/motion_detector.h"
#include "image/downscale.h"
#include "mrf/segmentation.h"
#include "seed/guide_filter.h"
#include "seed/guide_schedule.h"
#include "seed/model_check.h"
#include "seed/seed_input.h"
#include "seed/seed_prior.h"

namespace mrf {

enum class AutoSeed { None, Face, Motion, Roi, Model, Person };

struct AutoSeedConfig {
    AutoSeed kind = AutoSeed::None;
    std::shared_ptr<FaceDetector> faces{}; // each is needed only by its own kind
    std::shared_ptr<OnnxSegmenter> model{};
    float modelSeconds = 0; // between the model's runs while there is a subject; 0 for none
    bool live = false;      // detectors then run on another thread, without blocking
    std::function<void(const char *cause)> onFailure{}; // the failed run is ignored
    bool isUsersModel = false; // it is then checked, since it may not suit its input
    ModelInput modelInput = ModelInput::Unit;
    std::function<void(bool marksEverything)> onModelFault{};
};

/// Schedules one subject's detectors, and turns their results and the guide into proposals.
class AutoSeeder {
public:
    struct Candidate {
        SeedPrior prior;
        bool acceptDistractor; // the subject has been lost for so long that anyone is accepted
        bool refine = true;    // with the motion of the next frames
    };

    struct Proposals {
        std::vector<Candidate> candidates; // best first, while there is no subject
        PlaneF guide;                      // the part of the probability map that is the subject's
        bool notAPerson = false; // the person model has withdrawn the subject that it proposed
        PlaneU8 map{};           // of the whole frame from the model, for the other subjects too
    };

    /// What the other subjects mean for this one.
    struct Scene {
        PlaneU8 guide;        // a segmenter's map of this frame, or empty
        bool several = false; // there may be other subjects
        int othersInView = 0;
        std::function<const PlaneF &()> others{}; // their mask, or empty
        bool maySearch = true;   // no other subject's detectors are searching already
        bool mayRunModel = true; // on the whole frame, which one subject does for all
    };

    void configure(AutoSeedConfig config);

    /// Call this for every processed frame, with the tracker's state and result for it.
    Proposals update(const WorkingFrame &frame, const SeedInput &seed, TrackingState state,
                     const Segmentation &result, const Scene &scene);

    /// Reports that a candidate has become this subject.
    void accept();

    /// Reports that a candidate was not the subject, which pauses detection briefly.
    void reject();

    /// Called at a discontinuity. Neither this nor `reset` waits for a running detector.
    void interrupt();
    void reset();

private:
    struct DetectorResult {
        std::vector<Box> faces;
        PlaneU8 probability;
        Image3U8 image; // the detector's input
        ModelCheck::Coverage coverage = ModelCheck::Coverage::NotRun;
    };

    std::optional<SeedPrior> detectInline(const WorkingFrame &frame,
                                          const std::vector<Detection> &upstream,
                                          const Scene &scene, bool wanted);
    DetectorResult runDetector(const Image3U8 &image, const Segmentation &subject,
                               const Scene &scene, bool wanted);
    std::function<DetectorResult()> detectorTask(Image3U8 image, const Segmentation &result,
                                                 const Scene &scene) const;
    void proposeFromMap(PlaneF probability, const Scene &scene, Proposals &proposals) const;

    AutoSeedConfig config_;
    MotionDetector motion_;
    GuideComponentFilter guideFilter_;
    GuideSchedule schedule_;
    ModelCheck modelCheck_;
    std::future<DetectorResult> running_;
    bool stale_ = false; // the running detector's result will be ignored
    float sinceRun_ = INFINITY;
    float lostSeconds_ = 0;
    float retrySeconds_ = 0;       // until another candidate may be tried
    bool proposed_ = false;        // the subject is one of the person model's candidates
    float unconfirmedSeconds_ = 0; // since a map last marked the subject
};

} // namespace mrf
