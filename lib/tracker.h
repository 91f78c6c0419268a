// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <memory>

#include "flow/dissolve_detector.h"
#include "image/flash_detector.h"
#include "image/static_frame_skipper.h"
#include "subject/object_scheduler.h"
#include "subject/seed_routing.h"
#include "subject/subject_selector.h"

namespace mrf {

/// The six steps that a frame takes.
enum class Stage { Downscale, Propagate, AddUnaries, Solve, Update, Matte };

std::unique_ptr<MaskPropagator> makePropagator(const Settings &settings);

/// Tracks up to Settings::maxSubjects subjects through one stream.
class Tracker {
public:
    using PropagatorFactory = std::function<std::unique_ptr<MaskPropagator>(const Settings &)>;

    /// Training passes its own factory and matting, to try other weights.
    explicit Tracker(PropagatorFactory factory = makePropagator, SoftEdge softEdge = SoftEdge());
    Tracker(const Tracker &) = delete;
    Tracker &operator=(const Tracker &) = delete;

    /// A change takes effect on the next frame, and keeps the subjects whose numbers remain.
    void configure(const Settings &settings, DetectionSettings detection = {},
                   ObjectSettings objects = {}, SceneSettings scene = {});

    /// Takes the page faults of the working memory now, so that they delay no frame.
    void reserve(Size frame, const Settings &settings);

    /// Adds to the input for the next frame.
    void enqueue(SeedQueue seeds);

    /// `seconds` is the time since the last frame. The result is the matte of all subjects
    /// together, and is valid until the next call. If this throws, the subjects and the seeds are
    /// kept for the next frame.
    const Matte &process(const FrameView &frame, float seconds, SeedInput seed = {});

    /// Frames have gone by unseen, so the subjects are searched for at once, by all means.
    void resume();

    /// Of all subjects: Tracking if any is, or else Initializing, Lost or Unseeded in that order.
    TrackingState state() const;
    Presence presence() const { return selector_.presence(); }

    /// Each subject's part of the last result. The first is that of subject number 1.
    std::vector<const Matte *> mattes() const;
    /// The subject's number at each pixel of the last result, or 0.
    PlaneU8 labels(Size frame) const;

    /// Reports the end of each step, for profiling.
    void observeStages(std::function<void(Stage)> observer) { observer_ = std::move(observer); }

private:
    /// The last frame that had a subject.
    struct Checkpoint {
        WorkingFrame frame;
        Size frameSize;
    };

    WorkingFrame workingFrameOf(const FrameView &frame, float seconds);
    bool anyInView() const;
    bool methodChanged() const;
    void renewPropagator();

    std::optional<float> beginFrame(const FrameView &frame, float seconds);
    const Matte &endFrame();
    void recover();

    std::vector<StartMask> startMasks(Size frame, const WorkingFrame &working);
    bool holdsThroughFlash(WorkingFrame &working, Size frame);
    void checkDissolve(const WorkingFrame &working);
    SubjectSet subjectsToTrack(const std::vector<StartMask> &masks) const;
    void track(const WorkingFrame &working, SubjectSet tracked);
    void advance(const WorkingFrame &working, std::vector<StartMask> masks);
    void select(const WorkingFrame &working);
    void combine(Size frame);
    void restartFromMattes(const WorkingFrame &working, Size frame);

    BufferPool pool_;
    PropagatorFactory factory_;
    SoftEdge softEdge_; // each subject gets a copy
    std::function<void(Stage)> observer_ = [](Stage /*finished*/) {};
    Settings settings_;
    StaticFrameSkipper skipper_;
    FlashDetector flashes_;
    DissolveDetector dissolves_;
    SeedQueue seeds_; // kept until a frame has used them

    std::unique_ptr<MaskPropagator> propagator_; // null until a frame needs it
    Settings propagatorSettings_;                // the settings that it was created with
    Subjects subjects_;
    SubjectSelector selector_{subjects_};
    ObjectScheduler objects_{subjects_};
    KnownBackground background_{subjects_};

    // Of the last frame.
    Size frameSize_;
    int factor_ = 1;
    Matte combined_; // unused while there can be only one subject
    std::optional<Checkpoint> checkpoint_;
    float heldSeconds_ = 0; // of the flash since the last frame that was tracked
    bool glaring_ = false;
    bool dissolving_ = false;
    bool newShot_ = false; // since the checkpoint
    bool failed_ = false;  // `process` threw, so the state may be inconsistent
};

} // namespace mrf
