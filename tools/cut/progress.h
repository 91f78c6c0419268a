// SPDX-License-Identifier: MIT

#pragma once

#include <chrono>
#include <string>

namespace mrf::tools::cut {

/// Thrown after a signal to stop, or when the user closes the window.
struct Cancelled {};

void checkNotCancelled();

/// As 1:02.5 or 1:02:03.0, with `decimals` after the point.
std::string clockText(double seconds, int decimals);

/// Shows how far one step has come, and its time left: in one line on a terminal, and otherwise in
/// a new line every few seconds.
class Progress {
public:
    /// `frames` may be an estimate, or 0 if it is not known.
    Progress(std::string step, int frames);
    Progress(const Progress &) = delete;
    Progress &operator=(const Progress &) = delete;
    ~Progress();

    /// Counts a frame. Throws Cancelled.
    void advance();
    void finish();

private:
    using Clock = std::chrono::steady_clock;

    void show(const std::string &text);

    std::string step_;
    int total_;
    int done_ = 0;
    bool onTerminal_;
    bool lineIsOpen_ = false;
    Clock::time_point start_ = Clock::now();
    Clock::time_point next_;
};

} // namespace mrf::tools::cut
