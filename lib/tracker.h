// SPDX-License-Identifier: MIT

#pragma once

#include "image/frame.h"
#include "lookout.h"
#include "matte/tiled_alpha.h"
#include "pursuit.h"
#include "seed/marks.h"
#include "vigil.h"

namespace mrf {

enum class TrackingState { Unseeded, Tracking, Lost };

/// What the tracker makes of one frame. Alpha has the frame's size while tracking, else none.
struct Matte : TiledAlpha {
    TrackingState state = TrackingState::Unseeded;
    float confidence = 0; // 0 to 1
    Box box;              // round the subject, in frame pixels
    Loss loss{};          // while it is lost
};

/// Follows one subject through one stream, and holds all of that stream's state.
class Tracker {
public:
    /// A change takes effect on the next frame, and keeps the subject.
    void configure(const Settings &settings) { settings_ = settings; }

    /// Marks the subject in the next frame. `mask` is soft alpha of any size, stretched to fit.
    void seed(BytePlane mask) { mark(Marks::ofMask(std::move(mask))); }

    /// Says anything about the next frame. A mask or a box starts afresh. Strokes and a guide
    /// correct the subject if there is one, and else give one.
    void mark(Marks marks) { marks_.add(std::move(marks)); }

    /// Says how to find a subject whenever there is none.
    void scout(Scouting how) { lookout_.configure(std::move(how)); }

    /// Says that the next frame does not follow the last, so the subject must be looked for.
    void interrupt();

    /// Forgets the subject and all that was learned.
    void reset();

    /// `seconds` is the time since the last frame. The result is valid until the next call.
    /// If it throws, the subject and the marks are kept for the next frame.
    const Matte &process(const FrameView &frame, float seconds);

    /// Is told the end of each stage; for profiling.
    void observeStages(std::function<void(Stage)> observer) { observer_ = std::move(observer); }

private:
    /// The last frame that had a subject.
    struct Checkpoint {
        Scene scene;
        Size frameSize;
        Segmentation segmentation; // its view and labels only
    };

    void advance(const FrameView &frame, float seconds, const Marks &marks);
    void recover();
    BytePlane handOver(const FrameView &frame, float seconds);
    BytePlane followResize(const Scene &scene);
    void track(const Scene &scene, const Marks &marks, const BytePlane &mask);
    void report(TiledAlpha alpha);

    StoragePool pool_;
    Settings settings_;
    Marks marks_;
    Pursuit pursuit_;
    Lookout lookout_;
    Vigil vigil_;
    std::function<void(Stage)> observer_ = [](Stage /*finished*/) {};

    // Of the last frame.
    Size frameSize_;
    int factor_ = 1;
    Matte matte_;
    std::optional<Checkpoint> checkpoint_;
    bool failed_ = false; // it threw, and may have left anything half done
};

} // namespace mrf
