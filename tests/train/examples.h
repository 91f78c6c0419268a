// SPDX-License-Identifier: MIT

#pragma once

#include <random>
#include <vector>

#include "propagate/adaptive/cues/unary_accumulator.h"

namespace mrf::bench {

constexpr size_t kMaxTerms = 40;

/// One pixel's terms, and what they should have added up to.
struct Example {
    std::array<float, kMaxTerms> terms{};
    float start = 0; // the log odds before the terms
    float truth = 0;
    float weight = 0;
};

/// The examples of one of the sums that make a frame's energy.
struct ExampleSet {
    std::vector<std::string> names; // of the terms
    std::vector<Example> examples;

    /// Where a term is kept. A new name gets the next free place.
    size_t placeOf(std::string_view name);
    void append(const ExampleSet &other);
};

/// One set for each sum, in their order.
using Examples = std::vector<ExampleSet>;

/// Picks pixels from the frames that a tracker weighs, most of them where it is wrong or unsure.
class ExampleCollector : public TermObserver {
public:
    explicit ExampleCollector(unsigned seed) : random_(seed) {}

    /// Comes before each frame. `truth` is alpha at the scene's size, and must outlive the frame.
    /// The pixels of a subject of `area` weigh `weight` in all, as they do in J.
    void expect(const PlaneU8 &truth, float area, float weight);

    void begin(const Roi &view, const PlaneF &logits) override;
    void observe(std::string_view name, const PlaneF &term) override;

    const Examples &examples() const { return sets_; }

private:
    struct Place {
        int x;
        int y;
    };

    void pick(const PlaneF &belief);

    std::mt19937 random_;
    Examples sets_;
    const PlaneU8 *truth_ = nullptr;
    float weightPerPixel_ = 0;
    size_t sums_ = 0; // begun in this frame
    Roi roi_;
    PlaneF start_;
    bool picked_ = false;
    std::vector<Place> places_;
};

} // namespace mrf::bench
