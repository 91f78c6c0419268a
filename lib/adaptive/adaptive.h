// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "adaptive/carry.h"
#include "cues/colour_cue.h"
#include "cues/local_colour_cue.h"
#include "cues/motion_cue.h"
#include "cues/neighbour_cue.h"
#include "cues/room_cue.h"
#include "cues/shape_cue.h"
#include "cues/texture_cue.h"
#include "method.h"

namespace mrf {

/// Carries the energy along the optical flow, and adds what its cues have learned.
class Adaptive : public Method {
public:
    /// `weights` must outlive it.
    explicit Adaptive(const Weights &weights = fittedWeights(), TermObserver observer = {});

    void seed(const BytePicture &scene, const Field &subject) override;
    void carry(const BytePicture &scene, float seconds) override;
    void weigh() override;
    void cut() override;
    void learn() override;
    void interrupt() override;
    const Segmentation &segmentation() const override { return result_; }

    /// The graph that is cut next, between `weigh` and `cut`.
    const GridGraph &graph() const { return trail_.graph; }

private:
    std::array<Cue *, 7> cues()
    {
        return {&shape_, &colour_, &localColour_, &texture_, &neighbour_, &motion_, &room_};
    }
    bool lost() const { return trail_.labels.empty(); }
    Sight look(const Viewport &view) const;
    void start(const Window &window, const Field &labels);
    void search();
    void learnRoom();

    const Weights &weights_;
    TermObserver observer_;

    BytePicture scene_;
    float seconds_ = 0;
    Trail trail_;
    std::optional<Observation> now_;
    Window window_;
    Sight detail_;
    Field odds_;
    GridCut cut_;
    Segmentation result_;

    Plate plate_;
    ShapeCue shape_;
    ColourCue colour_;
    LocalColourCue localColour_;
    TextureCue texture_;
    NeighbourCue neighbour_;
    MotionCue motion_;
    RoomCue room_;
    size_t parts_ = 0;
    size_t seededParts_ = 0;
    float usualArea_ = 0;
};

} // namespace mrf
