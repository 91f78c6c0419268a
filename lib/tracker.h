// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <memory>

#include "image/frame.h"
#include "matte/tiled_alpha.h"
#include "method.h"
#include "seed/draft.h"
#include "seed/guide.h"
#include "seed/marks.h"
#include "seed/scout.h"
#include "settings.h"

namespace mrf {

enum class TrackingState { Unseeded, Tracking, Lost };

enum class Stage { Reduce, Carry, Weigh, Cut, Learn, Matte };

/// What the tracker makes of one frame. Alpha has the frame's size while tracking, else none.
struct Matte : TiledAlpha {
    TrackingState state = TrackingState::Unseeded;
    float confidence = 0; // 0 to 1
    Box box;              // round the subject, in frame pixels
};

/// Follows one subject through one stream, and holds all of that stream's state.
class Tracker {
public:
    /// A change takes effect on the next frame, and keeps the subject.
    void configure(const Settings &settings);

    /// Marks the subject in the next frame. `mask` is soft alpha of any size, stretched to fit.
    void seed(BytePlane mask);

    /// Says anything about the next frame. A mask or a box starts afresh. Strokes and a guide
    /// correct the subject if there is one, and else give one.
    void mark(Marks marks) { marks_.add(std::move(marks)); }

    /// Says how to find a subject whenever there is none.
    void scout(Scouting how) { scouting_ = std::move(how); }

    /// Says that the next frame does not follow the last, so the subject must be looked for.
    void interrupt();

    /// Forgets the subject and all that was learned.
    void reset();

    /// `seconds` is the time since the last frame. The result is valid until the next call.
    const Matte &process(const FrameView &frame, float seconds);

    /// Is told the end of each stage; for profiling.
    void observeStages(std::function<void(Stage)> observer) { observer_ = std::move(observer); }

private:
    /// The frame in hand.
    struct Scene {
        BytePicture picture;
        int factor;
        float seconds;

        Size size() const { return picture[0].size(); }
    };

    void follow(const Scene &scene);
    void start(const Scene &scene, const Field &subject);
    void begin(const Scene &scene, std::optional<Sketch> sketch, const Field &strokes);
    void correct(const Scene &scene, const Field &strokes);
    void consult(const Scene &scene, BytePlane guide);
    void steer(const Scene &scene, const Field &opinion);
    bool adopt(const Scene &scene, Sketch sketch, bool strangerWillDo);
    const Segmentation &segmentation() const;
    bool tracking() const { return !segmentation().labels.empty(); }
    void report(TiledAlpha alpha, int factor);
    void finished(Stage stage) const;

    StoragePool pool_;
    Settings settings_;
    Settings methodSettings_; // what method_ was made with
    std::unique_ptr<Method> method_;
    std::optional<Draft> draft_; // stands in for the method after a rough seed
    Marks marks_;
    Scouting scouting_;
    Scout scout_;
    StrangerFilter strangers_;
    float lostSeconds_ = 0;
    float retrySeconds_ = 0; // until another find may be tried
    Size frameSize_;
    Matte matte_;
    std::function<void(Stage)> observer_;
};

} // namespace mrf
