// SPDX-License-Identifier: MIT

#pragma once

#include <string>

namespace mrf::bench {

/// A bar on standard error, if that is a terminal. It is wiped when it goes out of scope.
class ProgressBar {
public:
    ProgressBar(std::string label, size_t steps);
    ProgressBar(const ProgressBar &) = delete;
    ProgressBar &operator=(const ProgressBar &) = delete;
    ~ProgressBar();

    void advance();

private:
    std::string label_;
    size_t steps_;
    size_t done_ = 0;
    bool visible_;
};

} // namespace mrf::bench
