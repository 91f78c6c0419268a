// SPDX-License-Identifier: MIT

#include "examples.h"

#include <stdexcept>

#include "image/arithmetic.h"
#include "image/downscale.h"

namespace mrf::bench {
namespace {

constexpr float kExamplesPerSum = 120;
// A pixel whose belief, from -1 to 1, leans the right way by more than this is easy; and is
// picked this much less often.
constexpr float kEasy = 0.55F;
constexpr float kEasyChance = 0.04F;
constexpr float kLogitKnee = 3;
// A miss costs more J than a false pixel, and is soon learned as background.
constexpr float kMissWeight = 1.25F;

} // namespace

size_t ExampleSet::placeOf(std::string_view name)
{
    const auto place = static_cast<size_t>(std::ranges::find(names, name) - names.begin());
    if (place == kMaxTerms)
        throw std::runtime_error("a sum has more terms than kMostTerms");
    if (place == names.size())
        names.emplace_back(name);
    return place;
}

void ExampleSet::append(const ExampleSet &other)
{
    std::vector<size_t> places(other.names.size());
    std::ranges::transform(other.names, places.begin(),
                           [this](const std::string &name) { return placeOf(name); });
    for (const Example &example : other.examples) {
        examples.push_back({{}, example.start, example.truth, example.weight});
        for (size_t i = 0; i < places.size(); ++i)
            examples.back().terms[places[i]] = example.terms[i];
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
    picked_ = false;
}

void ExampleCollector::observe(std::string_view name, const PlaneF &term)
{
    // The first sum starts from nothing, but its first term is the carried energy.
    if (!std::exchange(picked_, true))
        pick(sums_ == 1 ? term : softsign(start_, kLogitKnee));
    ExampleSet &set = sets_[sums_ - 1];
    const size_t index = set.placeOf(name);
    auto example = set.examples.end() - std::ssize(places_);
    for (const Place &place : places_)
        example++->terms[index] = term.at(place.x, place.y);
}

void ExampleCollector::pick(const PlaneF &belief)
{
    const PlaneF truth = cropResize(*truth_, roi_) / 255.0F;
    PlaneF chance = max(greater(kEasy, belief * (truth * 2.0F - 1.0F)), kEasyChance);
    chance = min(chance * (kExamplesPerSum / sum(chance)), 1.0F);
    const float weight = weightPerPixel_ * roi_.step * roi_.step;

    // Random strides through the summed chances, which need one random number for each pick.
    std::uniform_real_distribution<float> stride(0.5F, 1.5F);
    float untilNext = stride(random_) - 0.5F;
    places_.clear();
    for (int y = 0; y < truth.height(); ++y) {
        for (int x = 0; x < truth.width(); ++x) {
            untilNext -= chance.at(x, y);
            if (untilNext >= 0)
                continue;
            untilNext += stride(random_);
            places_.push_back({x, y});
            sets_[sums_ - 1].examples.push_back(
                {{},
                 start_.at(x, y),
                 truth.at(x, y),
                 weight * std::lerp(1.0F, kMissWeight, truth.at(x, y)) / chance.at(x, y)});
        }
    }
}

} // namespace mrf::bench
