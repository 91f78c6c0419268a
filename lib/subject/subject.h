// SPDX-License-Identifier: MIT

#pragma once

#include <memory>

#include "image/downscale.h"
#include "matte/seed_matte.h"
#include "matte/soft_edge.h"
#include "propagate/mask_propagator.h"
#include "seed/grabcut_initializer.h"

namespace mrf {

/// The result for one frame. Alpha has the frame's size while tracking, and is empty otherwise.
struct Matte : TiledAlpha {
    TrackingState state = TrackingState::Unseeded; // never Initializing
    float confidence = 0;                          // 0 to 1
    Box box;                                       // around the subject, in frame pixels
    LostReason lostReason{};
};

/// One subject's state machine and its matte. The Tracker takes it through a frame.
///
///     Unseeded or Lost --a box, strokes or a detection--> Initializing --> Tracking <--> Lost
///
/// An exact mask leads from any state straight to Tracking.
class Subject {
public:
    /// `propagator` is the tracker's, which all its subjects share. It may be replaced.
    Subject(size_t index, const std::unique_ptr<MaskPropagator> &propagator, SoftEdge softEdge)
        : index_(index), propagator_(propagator), softEdge_(std::move(softEdge))
    {
    }

    TrackingState state() const;
    const Segmentation &segmentation() const;
    bool inView() const { return !segmentation().labels.empty(); }
    /// Whether it has moved as a whole, by a visible part of its size, between the last two frames.
    bool movesFast() const { return movesFast_; }
    Matte &matte() { return matte_; }
    const Matte &matte() const { return matte_; }

    /// Whether the user chose it, rather than a detector. No detector then drops or replaces it.
    bool isMarked() const { return marked_; }
    /// Called after a mask, a box or strokes. One that leaves nothing in view chooses nothing.
    void setMarked();
    /// Changes whenever the user or a detector says what the subject is.
    int seedCount() const { return seedCount_; }

    /// Starts from a mask of the frame's size, which is also this frame's matte unless it is
    /// edited. With `keepEdge`, its edge is kept on later frames while it fits.
    void initFromAlpha(const WorkingFrame &working, PlaneU8 alpha, bool keepEdge);
    /// Starts from this frame's matte, at another working resolution or with another method.
    void restartFromMatte(const WorkingFrame &working, Size frame);
    /// Starts refining a rough seed. `strokes` may be empty.
    void initFromPrior(const Image3U8 &working, std::optional<SeedPrior> prior,
                       const PlaneF &strokes);
    /// Starts from the object model's labels. Late ones have come along the flow, and are rough.
    void initFromModel(const Image3U8 &working, const PlaneF &mask, bool isLate);
    /// Takes over a candidate that has been segmented in this frame.
    void adopt(GrabCutInitializer initializer, bool refine);
    void advanceInitializer(const WorkingFrame &working);
    /// `strokes` is as SeedQueue::strokesOn returns it.
    void applyStrokes(const Image3U8 &working, const PlaneF &strokes);
    /// Adds the pixels where `change` is 1, and removes those where it is -1.
    void applyChange(const Image3U8 &working, const PlaneF &change);
    /// Takes logits for the energy of the frame that is about to be tracked.
    void addEvidence(const Image3U8 &working, PlaneF logits);
    /// Gives up the pixels that another subject has been given.
    void yield(const Image3U8 &working, const PlaneF &taken);
    void guide(const Image3U8 &working, const PlaneF &probability, GuideSource source);
    std::optional<Reidentification> reidentify(const Segmentation &candidate) const;
    /// Discards the models, so that the same thing cannot be found again. The subject is then lost.
    void withdraw(const Image3U8 &working);
    /// Loses the subject, and whatever has been learned of it since its seed.
    void lose(const Image3U8 &working);
    /// Called when the next frame does not follow the last.
    void interrupt();

    /// Whether this frame's matte is an exact mask.
    bool isExact() const { return !exact_.empty() && inView(); }
    void computeMatte(const FrameView &frame, const WorkingFrame &working);

    /// The last matte, moved to a frame of another size or view. `last` is the checkpoint's frame.
    PlaneU8 transferMatte(const WorkingFrame &last, const WorkingFrame &working, Size frame);

    /// Keeps the labels, in case a later frame fails.
    void saveCheckpoint();
    /// Starts again from the checkpoint, whose frame is given, or else from nothing.
    void recover(const WorkingFrame *checkpoint, Size frame);

private:
    void initFromMask(const Image3U8 &working, const PlaneF &mask);
    void initFromEstimate(const Image3U8 &working, const PlaneF &mask);
    void correct(const Image3U8 &working, const PlaneF &before, const PlaneF &after,
                 const PlaneF &strokes);
    /// Called for any change of the labels other than tracking.
    void dropMatte();
    void setResult(TiledAlpha alpha, int factor, Size frame);

    size_t index_;
    const std::unique_ptr<MaskPropagator> &propagator_;
    SoftEdge softEdge_;
    SeedMatte seedMatte_;

    // The state follows from these two, and the propagator's labels.
    std::optional<GrabCutInitializer> initializer_;
    bool seeded_ = false;
    bool marked_ = false;
    bool movesFast_ = false;
    int seedCount_ = 0;

    PlaneU8 exact_; // this frame's mask, until it has become the matte
    Matte matte_;
    std::optional<Segmentation> checkpoint_; // its view and labels only
};

} // namespace mrf
