// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "propagate/adaptive/corrections.h"
#include "propagate/adaptive/cues/distractor_cue.h"
#include "propagate/adaptive/cues/guide_cue.h"
#include "propagate/adaptive/cues/history_cue.h"
#include "propagate/adaptive/cues/local_background_cue.h"
#include "propagate/adaptive/cues/local_colour_cue.h"
#include "propagate/adaptive/cues/long_term_motion_cue.h"
#include "propagate/adaptive/cues/motion_cue.h"
#include "propagate/adaptive/cues/plate_cue.h"
#include "propagate/adaptive/cues/reference_cue.h"
#include "propagate/adaptive/external_evidence.h"
#include "propagate/adaptive/prediction.h"
#include "propagate/adaptive/quality_estimator.h"
#include "propagate/adaptive/subject_search.h"
#include "propagate/adaptive/unary_network.h"
#include "propagate/mask_propagator.h"

namespace mrf {

/// All the state that belongs to one subject, and the adaptive method's steps on it. MaskPropagator
/// describes the steps.
class SubjectTrack {
public:
    using Rivals = std::span<SubjectTrack *const>;

    SubjectTrack(const StreamState &stream, const PresetParams &preset,
                 const UnaryNetwork &network);
    SubjectTrack(const SubjectTrack &) = delete;
    SubjectTrack &operator=(const SubjectTrack &) = delete;

    /// The names of all the unary terms, each of which needs a weight.
    static std::vector<std::string> terms();

    // These act on the stream's current frame.
    void init(const PlaneF &subject);
    void distrustSeed();
    void correct(const PlaneF &subject, const PlaneF &strokes);
    void guide(const PlaneF &probability, GuideSource source);
    Reidentification reidentify(const Segmentation &candidate) const;
    /// For the next frame.
    void addEvidence(PlaneF logits) { evidence_.set(std::move(logits)); }

    /// `all` is every subject of this frame, this one included.
    void propagate(float seconds, Rivals all);
    /// The first half of adding the unaries, which every subject must finish before any goes on.
    void computeLogits();
    void addUnaries(Rivals all);
    void solve();
    /// `seconds` is the time that this frame stands for.
    void update(float seconds);

    /// Whether the preset lets it be predicted: it is large and slow, before a fixed camera.
    bool isSlow() const;
    /// Replaces the result. The track stays at the last frame that was solved.
    void setPrediction(Prediction prediction);

    /// Drops everything that is tied to a position, and keeps the appearance models.
    void setLost(LostReason cause);
    /// The same, and goes back to the seed's appearance.
    void returnToSeed();

    /// False until a seed has marked something.
    bool hasModel() const { return loss_.typicalArea() > 0; }
    const TrackState &track() const { return track_; }
    FgBgHistogram colours() const { return colour_.memory(); }
    const Segmentation &segmentation() const { return result_; }
    /// The graph to cut, valid between `addUnaries` and `solve`. It is empty with no subject.
    const GridGraph &graph() const { return graph_; }
    const QualityEstimator &quality() const { return quality_; }

private:
    SearchRegion searchRegionFor(const Box &subject, const SearchRegion &last = {}) const;
    RoiFeatures startFrom(const PlaneF &subject, const SearchRegion &region);
    void resetDistractorModel(const PlaneF &confirmed);
    PlaneF detailLogits() const;
    bool nearRival() const;
    void checkContinuity();
    void learnFromEvidence(const PlaneF &labels);
    void search(Rivals all);
    void resume(const SearchResult &found);

    const StreamState &stream_;
    const PresetParams &preset_;
    const UnaryNetwork &network_;

    // Kept from frame to frame.
    TrackState track_;
    Corrections corrections_;
    ExternalEvidence evidence_;
    float sinceTouch_ = INFINITY; // seconds since another subject claimed a pixel at this one
    ReferenceCue reference_;
    ColourCue colour_;
    LocalColourCue localColour_;
    LocalBackgroundCue localBackground_;
    MotionCue motion_;
    LongTermMotionCue longTermMotion_;
    PlateCue plateCue_;
    DistractorCue distractor_;
    GuideCue guide_;
    HistoryCue history_;
    std::array<Cue *, 10> cues_{&reference_, &colour_,         &localColour_, &localBackground_,
                                &motion_,    &longTermMotion_, &plateCue_,    &distractor_,
                                &guide_,     &history_};
    LossDetector loss_{colour_};
    Reidentifier reidentifier_{colour_, loss_};
    QualityEstimator quality_;

    // Intermediate results for the current frame.
    SearchRegion region_;
    std::optional<FrameContext> frame_; // none while the subject is lost
    RoiFeatures detail_;
    std::vector<float> termMeans_; // empty unless the quality is to be estimated
    PlaneF ownLogits_;             // before the subjects compete
    PlaneF logits_;
    GridGraph graph_;
    GridCut cut_;
    Segmentation result_;
};

} // namespace mrf
