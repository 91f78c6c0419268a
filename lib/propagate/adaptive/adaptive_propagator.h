// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/subject_track.h"

namespace mrf {

/// Propagates the energy along the optical flow, and adds unary terms from online models. It
/// combines the per-stream state with the per-subject state.
class AdaptivePropagator : public MaskPropagator {
public:
    explicit AdaptivePropagator(const NetworkWeights &weights = unaryWeights(),
                                UnaryNetwork::Observer observer = {})
        : network_(SubjectTrack::terms(), weights, std::move(observer))
    {
    }

    void configure(const PresetParams &preset) override { preset_ = preset; }
    void init(const Image3U8 &working, const PlaneF &mask) override;
    void initFromEstimate(const Image3U8 &working, const PlaneF &mask) override;
    void correct(const Image3U8 &working, const PlaneF &mask, const PlaneF &strokes) override;
    bool guide(const PlaneF &probability) override;
    ReidResult reidentify(const Segmentation &candidate) const override
    {
        return subject_.reidentify(candidate);
    }
    void propagate(const Image3U8 &working, float seconds) override;
    void addUnaries() override { subject_.addUnaries(); }
    void solve() override { subject_.solve(); }
    void update() override;
    void interrupt() override { subject_.setLost(LostReason::Interrupted); }
    const Segmentation &segmentation() const override { return subject_.segmentation(); }

    const GridGraph &graph() const { return subject_.graph(); }

private:
    PresetParams preset_ = presetOf({});
    StreamState stream_;
    UnaryNetwork network_;
    SubjectTrack subject_{stream_, preset_, network_};
};

} // namespace mrf
