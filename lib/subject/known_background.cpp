// SPDX-License-Identifier: MIT

#include "subject/known_background.h"

#include "image/filters.h"

namespace mrf {
namespace {

// Labels may reach this many working pixels into the garbage. Their soft edge then lies inside it,
// and leaves no gap.
constexpr float kGarbageOverlap = 2;
// With less than this fraction of a box unlike the plate, what the box marks is in the plate.
constexpr float kMinBoxFraction = 0.05F;

} // namespace

void KnownBackground::configure(SceneSettings settings)
{
    if (settings.garbage != settings_.garbage)
        garbage_.reset();
    if (settings.plate != settings_.plate) {
        plate_ = settings.plate ? std::optional(GivenPlate(settings.plate)) : std::nullopt;
        interrupt();
    }
    settings_ = std::move(settings);
}

std::shared_ptr<const PlaneF> KnownBackground::garbageAt(Size working)
{
    if (settings_.garbage && (!garbage_ || garbage_->size() != working)) {
        const PlaneF shown = greater(250.0F, toFloats(resize(*settings_.garbage, working)));
        garbage_ = std::make_shared<PlaneF>(
            greater(distanceTransformL1(shown, kGarbageOverlap + 1), kGarbageOverlap));
    }
    return garbage_;
}

std::optional<SeedPrior> KnownBackground::priorFromBox(const WorkingFrame &working, const Box &box)
{
    std::optional<SeedPrior> seed = mrf::priorFromBox(working.image, box);
    const std::optional<AlignedPlate> plate =
        seed && plate_ ? plate_->alignedTo(working.image, occupancy()) : std::nullopt;
    if (!seed || !plate)
        return seed;
    const PlaneF &inside = seed->labels;
    const PlaneF logits = cropResize(plate->logits, seed->view);
    PlaneF labels = greater(logits, 0.0F) * inside;
    if (sum(labels) < kMinBoxFraction * sum(inside))
        return seed;
    return SeedPrior{
        seed->view, (logits + kCertainLogit) * inside - kCertainLogit, std::move(labels), {}};
}

void KnownBackground::endFrame(const WorkingFrame &working, MaskPropagator &propagator)
{
    if (!plate_)
        return;
    if (!plate_->check(working.image, occupancy(), working.seconds)) {
        plate_.reset();
        if (settings_.onPlateDropped)
            settings_.onPlateDropped();
        return;
    }
    const auto any = [&](TrackingState state) {
        return std::ranges::count(subjects_, state, &Subject::state) > 0;
    };
    int seeds = 0;
    for (const Subject &subject : subjects_)
        seeds += subject.seedCount();
    if (seeds == seedsAtPlate_ || !any(TrackingState::Tracking) || any(TrackingState::Initializing))
        return;
    if (const std::optional<AlignedPlate> plate = plate_->alignedTo(working.image, occupancy())) {
        propagator.setPlate(*plate);
        seedsAtPlate_ = seeds;
    }
}

Occupancy KnownBackground::occupancy() const
{
    return [this](Point point) {
        return std::ranges::any_of(subjects_, [point](const Subject &subject) {
            const Segmentation &result = subject.segmentation();
            const auto [x, y] = result.view.fromParent(point);
            return x >= 0 && y >= 0 && x < static_cast<float>(result.labels.width()) &&
                   y < static_cast<float>(result.labels.height()) &&
                   result.labels.at(static_cast<int>(x), static_cast<int>(y)) > 0;
        });
    };
}

} // namespace mrf
