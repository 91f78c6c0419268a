// SPDX-License-Identifier: MIT

#pragma once

#include <deque>

#include "object/sam/memory_encoder.h"

namespace mrf::sam {

/// What is kept of one frame.
struct Memory {
    Matrix features;
    Matrix pointer;
};

/// All that is kept of one subject.
struct MemoryBank {
    Memory seed;
    std::deque<Memory> recent{}; // the latest first
    int sinceSeed = 0;           // the frames that were remembered after it
};

/// Conditions a frame's embedding on a subject's memories.
class MemoryAttention {
public:
    explicit MemoryAttention(const Weights &model);

    Matrix operator()(const Matrix &embedding, const MemoryBank &bank, Precision precision);

private:
    struct Attention {
        Attention(const Weights &weights, int sourceWidth);

        Linear query, key, value, out;
    };

    struct Layer {
        explicit Layer(const Weights &weights);

        Attention self, cross;
        FeedForward feedForward;
        std::array<LayerNorm, 3> norms;
    };

    /// The memories' tokens, and the same with their places and times added.
    std::pair<Matrix, Matrix> tokensOf(const MemoryBank &bank) const;
    /// Rotary position encoding (Su and others, 2021), of the first rows, which are whole grids.
    Matrix rotated(Matrix tokens, int grids) const;

    std::vector<Layer> layers_;
    LayerNorm lastNorm_;
    Matrix times_;
    Linear pointerTimes_;
    Matrix
        rotations_; // a cosine and a sine for each pair of channels, of each token of the last grid
};

} // namespace mrf::sam
