// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <memory>

#include "method.h"
#include "seed/draft.h"

namespace mrf {

enum class Stage { Reduce, Carry, Weigh, Cut, Learn, Matte };

/// The frame in hand, reduced by `factor`. It comes `seconds` after the last.
struct Scene {
    BytePicture picture;
    int factor;
    float seconds;

    Size size() const { return picture[0].size(); }
};

/// Keeps hold of the subject: by the method, or for a few frames after a rough seed by a draft.
class Pursuit {
public:
    void configure(const Settings &settings);

    /// Whether it has ever had a seed.
    bool begun() const { return method_ || draft_; }
    bool drafting() const { return draft_.has_value(); }
    bool tracking() const { return !segmentation().labels.empty(); }
    /// Whether the settings ask for another method, which needs a seed.
    bool outdated() const;

    const Segmentation &segmentation() const;

    /// Moves on to the next scene, and tells the end of each stage.
    void follow(const Scene &scene, const std::function<void(Stage)> &finished);

    /// Starts from labels that are the truth.
    void start(const Scene &scene, const Field &subject);

    /// Starts from a rough seed, if there is one.
    void begin(const Scene &scene, std::optional<Sketch> sketch, const Field &strokes);

    /// Starts from a find, unless it is the room or somebody else. Returns whether it did.
    bool adopt(const Scene &scene, Sketch sketch, bool strangerWillDo);

    void correct(const Scene &scene, const Field &strokes);
    void steer(const Scene &scene, const Field &opinion);
    void interrupt();

private:
    Settings settings_;
    Settings methodSettings_; // what method_ was made with
    std::unique_ptr<Method> method_;
    std::optional<Draft> draft_;
};

} // namespace mrf
