// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <memory>

#include "image/frame.h"
#include "method.h"
#include "settings.h"

namespace mrf {

enum class TrackingState { Unseeded, Tracking, Lost };

enum class Stage { Reduce, Carry, Weigh, Cut, Learn, Matte };

/// What the tracker makes of one frame.
struct Matte {
    TrackingState state = TrackingState::Unseeded;
    float confidence = 0; // 0 to 1
    BytePlane alpha;      // of the frame's size while tracking, else empty
    Box box;              // round the subject, in frame pixels
};

/// Follows one subject through one stream, and holds all of that stream's state.
class Tracker {
public:
    /// A change takes effect on the next frame, and keeps the subject.
    void configure(const Settings &settings);

    /// Marks the subject in the next frame. `mask` is soft alpha of any size, stretched to fit.
    void seed(BytePlane mask);

    /// Says that the next frame does not follow the last, so the subject must be looked for.
    void interrupt();

    /// Forgets the subject and all that was learned.
    void reset();

    /// `seconds` is the time since the last frame. The result is valid until the next call.
    const Matte &process(const FrameView &frame, float seconds);

    /// Is told the end of each stage; for profiling.
    void observeStages(std::function<void(Stage)> observer) { observer_ = std::move(observer); }

private:
    void start(const FrameView &frame, const BytePicture &scene, int factor);
    void follow(const FrameView &frame, const BytePicture &scene, int factor, float seconds);
    void report(BytePlane alpha, int factor);
    void finished(Stage stage) const;

    StoragePool pool_;
    Settings settings_;
    Settings methodSettings_; // what method_ was made with
    std::unique_ptr<Method> method_;
    BytePlane pendingSeed_;
    Size frameSize_;
    Matte matte_;
    std::function<void(Stage)> observer_;
};

} // namespace mrf
