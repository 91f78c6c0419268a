// SPDX-License-Identifier: MIT

#include "progress.h"

#include <algorithm>
#include <iostream>

#include <unistd.h>

namespace mrf::bench {
namespace {

constexpr size_t kBarWidth = 30;
constexpr const char *kWipeLine = "\r\033[K";

} // namespace

ProgressBar::ProgressBar(std::string label, size_t steps)
    : label_(std::move(label)), steps_(std::max<size_t>(steps, 1)), visible_(isatty(STDERR_FILENO))
{
}

ProgressBar::~ProgressBar()
{
    if (visible_)
        std::cerr << kWipeLine;
}

void ProgressBar::advance()
{
    done_ = std::min(done_ + 1, steps_);
    if (!visible_)
        return;
    std::string bar(done_ * kBarWidth / steps_, '#');
    bar.resize(kBarWidth, '.');
    std::cerr << kWipeLine + label_ + " [" + bar + "] " + std::to_string(done_) + '/' +
                     std::to_string(steps_);
}

} // namespace mrf::bench
