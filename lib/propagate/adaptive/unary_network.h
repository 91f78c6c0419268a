// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <string>

#include "network/unet.h"
#include "network/weights.h"
#include "propagate/adaptive/cues/network_inputs.h"

namespace mrf {

/// The contents of unary_weights.bin and caller_weights.bin, which tools/train/train.py writes.
NetworkWeights unaryWeights();
NetworkWeights callerWeights();

/// What a caller holds up is part of them, while what touches any other subject is not. One small
/// network does not learn both well.
struct UnaryWeights {
    NetworkWeights general = unaryWeights();
    NetworkWeights caller = callerWeights(); // while the person model guides the subject
};

/// Turns the terms into foreground logits, and finds the distractors.
class UnaryNetwork {
public:
    struct Result {
        PlaneF logits;
        PlaneF distractors; // a probability
    };

    /// Is shown each frame's inputs, for training.
    using Observer = std::function<void(const Roi &, std::span<const PlaneF>)>;

    /// Throws std::logic_error unless the weights were trained for exactly these terms.
    UnaryNetwork(std::vector<std::string> terms, const UnaryWeights &weights,
                 Observer observer = {});

    NetworkInputs newInputs() const { return NetworkInputs(terms_); }
    Result operator()(NetworkInputs inputs, const Roi &view, bool isCaller,
                      bool alsoMirrored) const;

private:
    std::vector<std::string> terms_;
    UNet general_;
    UNet caller_;
    Observer observer_;
};

/// The form that NetworkWeights holds them in.
std::string joinTerms(std::span<const std::string> terms);

} // namespace mrf
