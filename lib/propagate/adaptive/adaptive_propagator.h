// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/frame_scheduler.h"
#include "propagate/adaptive/subject_track.h"

namespace mrf {

/// Propagates each subject's energy along the optical flow, and adds unary terms from online
/// models. It combines the per-stream state with the per-subject state.
class AdaptivePropagator : public MaskPropagator {
public:
    explicit AdaptivePropagator(const UnaryWeights &weights = {},
                                UnaryNetwork::Observer observer = {})
        : network_(SubjectTrack::terms(), weights, std::move(observer))
    {
    }

    void configure(const PresetParams &preset) override;
    void setGarbage(std::shared_ptr<const PlaneF> garbage) override;
    void setPlate(const AlignedPlate &plate) override;
    void init(size_t subject, const Image3U8 &working, const PlaneF &mask) override;
    void initFromEstimate(size_t subject, const Image3U8 &working, const PlaneF &mask) override;
    void correct(size_t subject, const Image3U8 &working, const PlaneF &mask,
                 const PlaneF &strokes) override;
    bool guide(size_t subject, const PlaneF &probability, GuideSource source) override;
    void addEvidence(size_t subject, PlaneF &&logits) override;
    bool takesEvidence() const override { return true; }
    std::optional<Reidentification> reidentify(size_t subject,
                                               const Segmentation &candidate) const override;
    void propagate(SubjectSet subjects, const Image3U8 &working, float seconds) override;
    void addUnaries() override;
    void solve() override;
    void update() override;
    void interrupt(size_t subject) override;
    void returnToSeed(size_t subject) override;
    void forget(size_t subject) override;
    const Segmentation &segmentation(size_t subject) const override;

    const GridGraph &graph(size_t subject) const { return subjects_[subject]->graph(); }
    const QualityEstimator &quality(size_t subject) const { return subjects_[subject]->quality(); }

private:
    /// Starts the stream from a frame in which this subject has `mask`, and returns its track.
    SubjectTrack &restart(size_t subject, const Image3U8 &working, const PlaneF &mask);
    /// Brings the tracks of a predicted frame to it, all but that of `except`.
    void solvePredicted(const Image3U8 &working, size_t except);
    /// `mask`, joined by those of all subjects but `except`.
    PlaneF withOthers(PlaneF mask, size_t except) const;
    void shareBudget();
    void updateSubjects(float seconds);
    std::vector<StreamState::Foreground> foreground() const;
    void runPendingUpdate();
    /// Called before any change to a subject. The next frame is then not predicted.
    void finishFrame();

    PresetParams preset_ = presetOf({});
    PresetParams perSubject_ = preset_; // with each subject's share of the work
    StreamState stream_;
    UnaryNetwork network_;
    std::array<std::unique_ptr<SubjectTrack>, kMaxSubjects> subjects_;
    std::vector<SubjectTrack *> active_; // in the current frame
    SubjectSet predicted_;               // in the current frame
    FrameScheduler scheduler_;
};

} // namespace mrf
