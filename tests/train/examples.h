// SPDX-License-Identifier: MIT

#pragma once

#include <random>
#include <vector>

#include "propagate/adaptive/cues/unary_accumulator.h"

namespace mrf::bench {

constexpr size_t kMaxTerms = 40;

/// One pixel's terms, and its ground-truth label.
struct Example {
    std::array<float, kMaxTerms> terms{};
    float start = 0; // the logit before the terms
    float truth = 0;
    float weight = 0;
};

/// The examples of one of the sums that make a frame's energy.
struct ExampleSet {
    std::vector<std::string> names; // of the terms
    std::vector<Example> examples;

    /// A term's index in `Example::terms`. A new name gets the next free index.
    size_t indexOf(std::string_view name);
    void append(const ExampleSet &other);
};

/// One set for each sum, in their order.
using Examples = std::vector<ExampleSet>;

/// Samples pixels from a tracker's unary terms, mostly where it is wrong or uncertain.
class ExampleCollector : public TermObserver {
public:
    explicit ExampleCollector(unsigned seed) : random_(seed) {}

    /// Call before each frame. `truth` is alpha at the working resolution, and must outlive the
    /// frame. As in J, the pixels of a subject of any `area` have the same total `weight`.
    void expect(const PlaneU8 &truth, float area, float weight);

    void begin(const Roi &view, const PlaneF &logits) override;
    void observe(std::string_view name, const PlaneF &term) override;

    const Examples &examples() const { return sets_; }

private:
    struct Position {
        int x;
        int y;
    };

    void samplePixels(const PlaneF &prediction);

    std::mt19937 random_;
    Examples sets_;
    const PlaneU8 *truth_ = nullptr;
    float weightPerPixel_ = 0;
    size_t sums_ = 0; // begun in this frame
    Roi roi_;
    PlaneF start_;
    bool sampled_ = false;
    std::vector<Position> positions_;
};

} // namespace mrf::bench
