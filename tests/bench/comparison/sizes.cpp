// SPDX-License-Identifier: MIT

#include <cstdio>
#include <sstream>

#include "interleaved_timing.h"
#include "parts.h"

namespace mrf::bench {
namespace {

constexpr std::array kSizes{Size{640, 360}, Size{1280, 720}, kFullHd, Size{3840, 2160}};

std::string nameOf(Size size)
{
    return std::to_string(size.height) + 'p';
}

StageTimes meanStages(const Plan &plan, const Settings &settings, Size size)
{
    StageTimes mean{};
    for (const Clip &clip : plan.sample) {
        const StageTimes times =
            timeStages(settings, clip.mask(0), readFrames(clip, plan.frames), size);
        for (size_t stage = 0; stage < mean.size(); ++stage)
            mean[stage] += times[stage] / static_cast<double>(plan.sample.size());
    }
    return mean;
}

} // namespace

std::string compareSizes(const Plan &plan)
{
    std::vector<Method> methods;
    for (const Size size : kSizes) {
        methods.push_back(tracker(plan.command, nameOf(size)));
        methods.back().feeder = [size](const Clip &) { return scalerTo(size); };
    }
    const auto timings = timeInterleaved(methods, plan.sample, plan.frames);

    const std::optional<Settings> settings = plan.command.trackerSettings();
    std::printf("\n%-14s %7s %10s |", "CPU ms", "element", "over 1080p");
    for (const char *stage : kStageNames)
        std::printf(" %6s", stage);
    std::ostringstream bars;
    for (const Size size : kSizes) {
        const double cpu = timings.at(nameOf(size)).cpu;
        std::printf("\n%-14s %7.2f %10.2f |", nameOf(size).c_str(), cpu,
                    cpu / timings.at(nameOf(kFullHd)).cpu);
        if (!settings)
            continue;
        const StageTimes stages = meanStages(plan, *settings, size);
        for (size_t stage = 0; stage < stages.size(); ++stage) {
            std::printf(" %6.2f", stages[stage]);
            bars << "stage\t" << kStageNames[stage] << '\t' << size.height << '\t' << stages[stage]
                 << '\n';
        }
    }
    std::printf("\n");
    return bars.str();
}

} // namespace mrf::bench
