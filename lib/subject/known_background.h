// SPDX-License-Identifier: MIT

#pragma once

#include <functional>

#include "subject/assignment.h"

namespace mrf {

/// What the user has said of the scene. Each picture may be of any size, or null.
struct SceneSettings {
    std::shared_ptr<const PlaneU8> garbage{}; // 255 where no subject can be
    std::shared_ptr<const Image3U8> plate{};  // the empty scene, in the working colour space
    std::function<void()> onPlateDropped{};
};

/// Brings the garbage matte and the given plate to the working resolution, and to the seeds and the
/// propagator. Both outlast every subject.
class KnownBackground {
public:
    explicit KnownBackground(const Subjects &subjects) : subjects_(subjects) {}

    void configure(SceneSettings settings);
    bool hasPlate() const { return plate_.has_value(); }

    /// For WorkingFrame::garbage.
    std::shared_ptr<const PlaneF> garbageAt(Size working);

    /// Where the plate fits, what differs from it within the box. The box may then be loose.
    std::optional<SeedPrior> priorFromBox(const WorkingFrame &working, const Box &box);

    /// Checks the plate, and gives it to the propagator after each seed, which takes the part under
    /// the subject out of the propagator's own.
    void endFrame(const WorkingFrame &working, MaskPropagator &propagator);
    /// The propagator has started again.
    void interrupt() { seedsAtPlate_ = -1; }

private:
    Occupancy occupancy() const;

    const Subjects &subjects_;
    SceneSettings settings_;
    std::shared_ptr<const PlaneF> garbage_;
    std::optional<GivenPlate> plate_;
    int seedsAtPlate_ = -1; // the subjects' seed counts when the propagator last got the plate
};

} // namespace mrf
