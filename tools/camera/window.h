// SPDX-License-Identifier: MIT

#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "output.h"

namespace camera {

/// A preview, which takes keys and clicks. What it mirrors or writes is in no other output.
class Window : public Output {
public:
    /// A key's name, or else a mouse button at a place in the frame.
    struct Input {
        std::string key;
        int button = 0;
        mrf::Point point{};
    };

    /// Throws Failure if no window can be opened.
    Window();

    void setMirrored(bool mirrored);
    /// Shows a text for a few seconds.
    void say(const std::string &text);
    std::vector<Input> takeInputs();

    void push(GstSample *sample, GstClockTime time) override;
    bool update() override;
    void close() override { pipeline_.stop(); }

private:
    void onEvent(GstEvent *event);

    std::mutex mutex_; // guards `inputs_`
    std::vector<Input> inputs_;
    std::optional<GstClockTime> silentAt_;
    std::optional<bool> mirrored_;
    Pipeline pipeline_;
};

} // namespace camera
