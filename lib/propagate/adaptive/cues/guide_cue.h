// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/adaptive/cues/cue.h"
#include "propagate/mask_propagator.h"

namespace mrf {

/// A segmenter's probability maps, warped along the optical flow until the next one arrives. The
/// terms are zero without a recent map.
class GuideCue : public Cue {
public:
    static constexpr std::array kTerms{"guide.latest", "guide.mean", "guide.freshness"};

    /// Takes a map of the whole working frame, for the frame that was just solved in `view`.
    void add(const PlaneF &probability, const Roi &view, GuideSource source);

    /// 1 where the maps have persistently marked foreground.
    PlaneF foreground(const Roi &view) const;

    bool empty() const { return latest_.empty(); }
    bool isFromPersonModel() const { return source_ == GuideSource::PersonModel; }

    /// Positive where all recent maps are sure of foreground. Valid after `addTerms`.
    PlaneF persistentLogits() const;

    void interrupt() override { *this = {}; }
    void addTerms(const FrameContext &frame, NetworkInputs &inputs) override;

private:
    Roi view_;
    Box trusted_;      // the part of the working frame in which the maps count as sure
    PlaneF latest_;    // from -1 to 1
    PlaneF mean_;      // of the maps, to tell flicker from lasting foreground; forgets background
    PlaneF freshness_; // falls from 1 with age, and wherever the flow has failed since
    GuideSource source_ = GuideSource::Other;
    float age_ = 0;
};

} // namespace mrf
