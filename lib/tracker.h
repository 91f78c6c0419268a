// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <memory>

#include "image/static_frame_skipper.h"
#include "matte/seed_matte.h"
#include "matte/soft_edge.h"
#include "propagate/mask_propagator.h"
#include "seed/auto_seeder.h"
#include "seed/grabcut_initializer.h"

namespace mrf {

/// The six steps that a frame takes.
enum class Stage { Downscale, Propagate, AddUnaries, Solve, Update, Matte };

/// The result for one frame. Alpha has the frame's size while tracking, and is empty otherwise.
struct Matte : TiledAlpha {
    TrackingState state = TrackingState::Unseeded; // never Initializing
    float confidence = 0;                          // 0 to 1
    Box box;                                       // around the subject, in frame pixels
    LostReason lostReason{};
};

std::unique_ptr<MaskPropagator> makePropagator(const Settings &settings);

/// Tracks one subject through one stream.
///
///     Unseeded or Lost --a box, strokes or a detection--> Initializing --> Tracking <--> Lost
///
/// An exact mask leads from any state straight to Tracking.
class Tracker {
public:
    using PropagatorFactory = std::function<std::unique_ptr<MaskPropagator>(const Settings &)>;

    /// Training passes its own factory and matting, to try other weights.
    explicit Tracker(PropagatorFactory factory = makePropagator, SoftEdge softEdge = SoftEdge())
        : factory_(std::move(factory)), softEdge_(std::move(softEdge))
    {
    }

    /// A change takes effect on the next frame, and keeps the subject.
    void configure(const Settings &settings, AutoSeedConfig autoSeed = {});

    /// `seconds` is the time since the last frame. The result is valid until the next call. If this
    /// throws, the subject and the seed are kept for the next frame.
    const Matte &process(const FrameView &frame, float seconds, SeedInput seed = {});

    TrackingState state() const;

    /// Reports the end of each step, for profiling.
    void observeStages(std::function<void(Stage)> observer) { observer_ = std::move(observer); }

private:
    /// The last frame that had a subject.
    struct Checkpoint {
        WorkingFrame frame;
        Size frameSize;
        Segmentation segmentation; // its view and labels only
    };

    const Segmentation &segmentation() const;
    bool methodChanged() const;

    std::optional<float> beginFrame(const FrameView &frame, float seconds);
    const Matte &endFrame();
    void recover();

    PlaneU8 exactMask(Size frame, const WorkingFrame &working);
    void initFromAlpha(const WorkingFrame &working, const PlaneU8 &alpha);
    MaskPropagator &configuredPropagator();
    void initFromMask(const Image3U8 &working, const PlaneF &mask);
    void initFromPrior(const Image3U8 &working, std::optional<SeedPrior> prior,
                       const PlaneF &strokes);
    void advanceInitializer(const WorkingFrame &working);
    void finishInitializer(const Image3U8 &working);
    void applyBoxAndStrokes(const WorkingFrame &working);
    void applyProposals(const WorkingFrame &working);
    bool tryCandidate(const Image3U8 &working, AutoSeeder::Candidate candidate);
    void setResult(TiledAlpha alpha);
    void saveCheckpoint(WorkingFrame working);

    BufferPool pool_;
    PropagatorFactory factory_;
    SoftEdge softEdge_;
    SeedMatte seedMatte_;
    std::function<void(Stage)> observer_ = [](Stage /*finished*/) {};
    Settings settings_;
    AutoSeeder autoSeeder_;
    StaticFrameSkipper skipper_;
    SeedInput seed_; // kept until a frame has used it

    // The state follows from these two.
    std::optional<GrabCutInitializer> initializer_;
    std::unique_ptr<MaskPropagator> propagator_;
    Settings propagatorSettings_; // the settings that it was created with

    // Of the last frame.
    Size frameSize_;
    int factor_ = 1;
    Matte matte_;
    std::optional<Checkpoint> checkpoint_;
    bool failed_ = false; // `process` threw, so the state may be inconsistent
};

} // namespace mrf
