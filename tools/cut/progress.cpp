// SPDX-License-Identifier: MIT

#include "cut/progress.h"

#include <cmath>

#include <unistd.h>

#include "common/program.h"

namespace mrf::tools::cut {
namespace {

using namespace std::chrono_literals;

constexpr auto kTerminalPeriod = 250ms;
constexpr auto kLogPeriod = 5s;

} // namespace

void checkNotCancelled()
{
    if (stopSignal() != 0)
        throw Cancelled();
}

std::string clockText(double seconds, int decimals)
{
    const int64_t units = std::llround(std::pow(10, decimals));
    const int64_t ticks = std::llround(seconds * static_cast<double>(units));
    const auto whole = static_cast<int>(ticks / units);
    std::string text = Owned<char>(whole < 3600 ? g_strdup_printf("%d:%02d", whole / 60, whole % 60)
                                                : g_strdup_printf("%d:%02d:%02d", whole / 3600,
                                                                  whole / 60 % 60, whole % 60))
                           .get();
    return decimals > 0 ? text + "." + std::to_string(units + ticks % units).substr(1) : text;
}

Progress::Progress(std::string step, int frames)
    : step_(std::move(step)), total_(frames), onTerminal_(isatty(STDERR_FILENO) != 0),
      next_(start_ + kTerminalPeriod)
{
}

Progress::~Progress()
{
    if (lineIsOpen_)
        g_printerr("\n");
}

void Progress::advance()
{
    checkNotCancelled();
    ++done_;
    const Clock::time_point now = Clock::now();
    if (now < next_)
        return;
    next_ = now + (onTerminal_ ? kTerminalPeriod : kLogPeriod);
    if (done_ >= total_)
        return show(std::to_string(done_) + " frames");
    const double spent = std::chrono::duration<double>(now - start_).count();
    show(std::to_string(int64_t{100} * done_ / total_) + "%, " +
         clockText(std::ceil(spent * (total_ - done_) / done_), 0) + " left");
}

void Progress::finish()
{
    show("100%, in " + clockText(std::chrono::duration<double>(Clock::now() - start_).count(), 0));
}

void Progress::show(const std::string &text)
{
    g_printerr(onTerminal_ ? "\r%s: %s\033[K" : "%s: %s\n", step_.c_str(), text.c_str());
    lineIsOpen_ = onTerminal_;
}

} // namespace mrf::tools::cut
