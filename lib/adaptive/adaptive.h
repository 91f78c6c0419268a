// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "adaptive/advice.h"
#include "adaptive/identity.h"
#include "adaptive/review.h"
#include "adaptive/viewer.h"
#include "cues/afterimage_cue.h"
#include "cues/local_colour_cue.h"
#include "cues/motion_cue.h"
#include "cues/neighbour_cue.h"
#include "cues/plate_cue.h"
#include "cues/shape_cue.h"
#include "cues/stranger_cue.h"
#include "cues/texture_cue.h"
#include "method.h"

namespace mrf {

/// Carries the energy along the optical flow, and adds what its cues have learned.
class Adaptive : public Method {
public:
    explicit Adaptive(Weighing weighing = {}) : weighing_(std::move(weighing)) {}
    Adaptive(const Adaptive &) = delete;
    Adaptive &operator=(const Adaptive &) = delete;

    void spend(const Effort &effort) override { effort_ = effort; }
    void seed(const BytePicture &scene, const Field &subject) override;
    void correct(const BytePicture &scene, const Field &subject, const Field &strokes) override;
    bool guide(const Field &opinion) override;
    Resemblance recognise(const Segmentation &figure) const override;
    void carry(const BytePicture &scene, float seconds) override;
    void weigh() override;
    void cut() override;
    void learn() override;
    void interrupt() override { lose(Loss::Interrupted); }
    const Segmentation &segmentation() const override { return result_; }

    /// The graph that is cut next, between `weigh` and `cut`. It is empty with no subject.
    const GridGraph &graph() const { return graph_; }

private:
    Window windowRound(const Box &subject, const Window &last = {}) const;
    Sight startFrom(const Field &subject, const Window &window);
    void befriend(const Field &vouched);

    bool search();
    void lose(Loss cause);
    void learnSubject();

    Weighing weighing_;
    Effort effort_ = effortOf({});

    // What is remembered.
    Trail trail_;
    Advice advice_;
    Viewer viewer_;
    ShapeCue shape_;
    ColourCue colour_;
    LocalColourCue localColour_;
    TextureCue texture_;
    NeighbourCue neighbour_;
    MotionCue motion_;
    AfterimageCue afterimage_;
    PlateCue room_;
    StrangerCue stranger_;
    std::array<Cue *, 9> cues_{&shape_,  &colour_,     &localColour_, &texture_, &neighbour_,
                               &motion_, &afterimage_, &room_,        &stranger_};
    Review review_;
    Identity identity_{colour_};

    // The present frame, on its way through the steps.
    Window window_;
    std::optional<Observation> now_; // none while the subject is lost
    Sight detail_;
    Field odds_;
    GridGraph graph_;
    GridCut cut_;
    Segmentation result_;
};

} // namespace mrf
