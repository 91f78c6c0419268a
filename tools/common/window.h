// SPDX-License-Identifier: MIT

#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "base/geometry.h"
#include "common/pipeline.h"

namespace mrf::tools {

/// Shows video, and takes keys and the pointer.
class Window {
public:
    struct Input {
        enum class Kind { Key, Press, Move, Release };

        Kind kind;
        std::string key; // a keysym's name, in lower case
        int button = 0;
        Point point{}; // in the frame
    };

    /// Throws Failure, which ends with `advice`, if no window can be opened.
    explicit Window(const std::string &advice);

    void setMirrored(bool mirrored);
    /// Shows a text for a few seconds, or until the next.
    void say(const std::string &text, bool stays = false);
    std::vector<Input> takeInputs();

    void push(GstSample *sample, GstClockTime time);
    /// Call this often. Returns false if the user has closed it.
    bool update();
    void close() { pipeline_.stop(); }

private:
    void onEvent(GstEvent *event);

    std::mutex mutex_; // guards `inputs_`
    std::vector<Input> inputs_;
    std::optional<GstClockTime> silentAt_;
    std::optional<bool> mirrored_;
    Pipeline pipeline_;
};

} // namespace mrf::tools
