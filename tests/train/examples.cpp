// SPDX-License-Identifier: MIT

#include "examples.h"

#include <stdexcept>

#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf::bench {
namespace {

constexpr float kExamplesPerSum = 120;
// Hard example mining: a pixel is easy if its prediction, from -1 to 1, is correct by more than
// this margin, and is then sampled with this relative probability.
constexpr float kEasyMargin = 0.55F;
constexpr float kEasyProbability = 0.04F;
constexpr float kLogitScale = 3;
// A false negative costs more J than a false positive, and is soon learned as background.
constexpr float kFalseNegativeWeight = 1.25F;

} // namespace

size_t ExampleSet::indexOf(std::string_view name)
{
    const auto position = static_cast<size_t>(std::ranges::find(names, name) - names.begin());
    if (position == kMaxTerms)
        throw std::runtime_error("a sum has more terms than kMaxTerms");
    if (position == names.size())
        names.emplace_back(name);
    return position;
}

void ExampleSet::append(const ExampleSet &other)
{
    std::vector<size_t> indices(other.names.size());
    std::ranges::transform(other.names, indices.begin(),
                           [this](const std::string &name) { return indexOf(name); });
    for (const Example &example : other.examples) {
        examples.push_back({{}, example.start, example.truth, example.weight});
        for (size_t i = 0; i < indices.size(); ++i)
            examples.back().terms[indices[i]] = example.terms[i];
    }
}

void ExampleCollector::expect(const PlaneU8 &truth, float area, float weight)
{
    truth_ = &truth;
    weightPerPixel_ = weight / area;
    sums_ = 0;
}

void ExampleCollector::begin(const Roi &view, const PlaneF &logits)
{
    sets_.resize(std::max(sets_.size(), ++sums_));
    roi_ = view;
    start_ = logits;
    sampled_ = false;
}

void ExampleCollector::observe(std::string_view name, const PlaneF &term)
{
    // The first sum starts from nothing, but its first term is the carried energy.
    if (!std::exchange(sampled_, true))
        samplePixels(sums_ == 1 ? term : softsign(start_, kLogitScale));
    ExampleSet &set = sets_[sums_ - 1];
    const size_t index = set.indexOf(name);
    auto example = set.examples.end() - std::ssize(positions_);
    for (const Position &position : positions_)
        example++->terms[index] = term.at(position.x, position.y);
}

void ExampleCollector::samplePixels(const PlaneF &prediction)
{
    const PlaneF truth = cropResize(*truth_, roi_) / 255.0F;
    PlaneF probability =
        max(greater(kEasyMargin, prediction * (truth * 2.0F - 1.0F)), kEasyProbability);
    probability = min(probability * (kExamplesPerSum / sum(probability)), 1.0F);
    const float weight = weightPerPixel_ * roi_.step * roi_.step;

    // Random strides through the cumulative probabilities, which need one random number for each
    // sample.
    std::uniform_real_distribution<float> stride(0.5F, 1.5F);
    float untilNext = stride(random_) - 0.5F;
    positions_.clear();
    for (int y = 0; y < truth.height(); ++y) {
        for (int x = 0; x < truth.width(); ++x) {
            untilNext -= probability.at(x, y);
            if (untilNext >= 0)
                continue;
            untilNext += stride(random_);
            positions_.push_back({x, y});
            sets_[sums_ - 1].examples.push_back(
                {{},
                 start_.at(x, y),
                 truth.at(x, y),
                 weight * std::lerp(1.0F, kFalseNegativeWeight, truth.at(x, y)) /
                     probability.at(x, y)});
        }
    }
}

} // namespace mrf::bench
