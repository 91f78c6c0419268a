// SPDX-License-Identifier: MIT

#pragma once

#include <vector>

#include "network/weights.h"
#include "propagate/adaptive/cues/frame_context.h"
#include "propagate/adaptive/loss_detector.h"

namespace mrf {

/// From quality_weights.bin. tools/train/train_quality.py describes their order.
NetworkWeights qualityWeights();

/// Estimates the intersection over union of a subject's labels with the true ones. It is a
/// logistic model on statistics of this frame and on their running means, since
/// an error that has once been learned leaves little trace in later frames.
class QualityEstimator {
public:
    /// A solved frame. Its planes are in the coarse ROI.
    struct Evidence {
        const FrameContext &frame;
        std::vector<float>
            termMeans; // of each of the unary network's inputs, under the warped mask
        const PlaneF &logits;
        const PlaneF &labels;
        const PlaneF &distractors;
        const LossDetector &loss;
    };

    /// Call this for each solved frame. It returns whether `update` is due, which for a slow
    /// subject is only a few times a second.
    bool advance(float seconds, bool isSlow);

    /// Throws std::logic_error if the weights are for another number of terms.
    void update(Evidence evidence);

    /// From 0 to 1.
    float estimate() const { return estimate_; }

    /// What the last estimate was made from, for training.
    const std::vector<float> &features() const { return features_; }

private:
    std::vector<float> features_; // those of the frame, and then their means
    float firstArea_ = 0;
    float seconds_ = 0;
    float sinceUpdate_ = 0;
    float estimate_ = 0;
};

} // namespace mrf
