// SPDX-License-Identifier: MIT

#pragma once

#include <algorithm>

namespace mrf {

/// The pause after a model fails, in seconds of video. It doubles with each failure in a row.
class BackOff {
public:
    void advance(float seconds) { left_ -= seconds; }
    void fail() { left_ = length_ = std::clamp(2 * length_, kFirst, kLongest); }
    void succeed() { length_ = 0; }

    bool isPaused() const { return left_ > 0; }
    /// Whether the last run has failed.
    bool isFailing() const { return length_ > 0; }

private:
    static constexpr float kFirst = 0.25F;
    static constexpr float kLongest = 30;

    float length_ = 0;
    float left_ = 0;
};

} // namespace mrf
