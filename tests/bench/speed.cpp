// SPDX-License-Identifier: MIT

// Measures the element's CPU time against the stock chroma key's. See docs/benchmarks.md.

#include <cstdio>

#include "command.h"
#include "support/instructions.h"
#include "support/progress.h"
#include "support/timing.h"

namespace mrf::bench {
namespace {

// Enough for a pipeline's buffer pools to fill.
constexpr int kWarmUpFrames = 4;

struct Options {
    int frames = 300;
    Size size = kFullHd;
};

/// Times are in milliseconds a frame.
struct Cost {
    double element = 0;
    double chromaKey = 0;
    double median = 0;
    double percentile99 = 0;
    double megabytes = 0;
    StageTimes stages{};
};

/// The frames are decoded beforehand and scaled between measurements, so neither is counted. Nor
/// is the seed frame.
Cost costOf(const Command &command, const Clip &clip, const Options &options)
{
    const std::vector<Frame> frames = readFramesToTime(clip, options.frames);
    ProgressBar progress(command.labelOf(clip), frames.size() - 1);
    Pipeline scaler(scalerTo(options.size), "scaler");
    Pipeline chromaKey(kPushedFrames + kChromaKey, "chroma key");
    for (int i = 0; i < kWarmUpFrames; ++i)
        chromaKey.process(scaler.process(frames[0]));

    MemoryWatch memory;
    Pipeline element(kPushedFrames + command.element(clip), clip.name);
    element.process(scaler.process(frames[0]));
    includeChildProcesses();
    std::vector<double> times;
    std::vector<double> keyTimes;
    for (size_t i = 1; i < frames.size(); ++i) {
        const Frame frame = scaler.process(frames[i]);
        times.push_back(cpuTimeOf([&] { element.process(frame); }));
        keyTimes.push_back(cpuTimeOf([&] { chromaKey.process(frame); }));
        memory.sample();
        progress.advance();
    }
    Cost cost{meanOf(times), meanOf(keyTimes), percentileOf(times, 50), percentileOf(times, 99),
              memory.megabytes()};
    if (const auto settings = command.trackerSettings(); settings && !clip.masks.empty())
        cost.stages = timeStages(*settings, clip.mask(0), frames, options.size);
    return cost;
}

Cost meanCost(const std::vector<Cost> &costs)
{
    const auto count = static_cast<double>(costs.size());
    Cost mean;
    for (const Cost &cost : costs) {
        for (const auto member : {&Cost::element, &Cost::chromaKey, &Cost::median,
                                  &Cost::percentile99, &Cost::megabytes})
            mean.*member += cost.*member / count;
        for (size_t stage = 0; stage < mean.stages.size(); ++stage)
            mean.stages[stage] += cost.stages[stage] / count;
    }
    return mean;
}

void printHeading(const Options &options)
{
    std::printf("Milliseconds of CPU for a %dx%d I420 frame (%s)\n", options.size.width,
                options.size.height, instructionsInUse().c_str());
    std::printf("%-18s %7s %6s %6s %6s %6s %4s |", "clip", "element", "chroma", "ratio", "median",
                "99%", "MB");
    for (const char *name : kStageNames)
        std::printf(" %6s", name);
    std::printf("\n");
}

void printRow(const std::string &name, const Cost &cost)
{
    std::printf("%-18s %7.2f %6.2f %6.2f %6.2f %6.2f %4.0f |", name.c_str(), cost.element,
                cost.chromaKey, cost.element / cost.chromaKey, cost.median, cost.percentile99,
                cost.megabytes);
    if (cost.stages != Cost().stages)
        for (const double stage : cost.stages)
            std::printf(" %6.2f", stage);
    std::printf("\n");
}

void measure(const Command &command, const Options &options)
{
    if (options.frames < 2 || options.size.width < 1 || options.size.height < 1)
        throw std::runtime_error("--frames must be at least 2, and --width and --height positive");
    printHeading(options);
    std::vector<Cost> costs;
    for (const Clip &clip : command.clips)
        printRow(clip.name, costs.emplace_back(costOf(command, clip, options)));
    if (costs.size() > 1)
        printRow("mean", meanCost(costs));
}

} // namespace
} // namespace mrf::bench

int main(int /*argc*/, char **argv)
{
    mrf::bench::Options options;
    const std::array<GOptionEntry, 4> entries{
        {{"frames", 'n', 0, G_OPTION_ARG_INT, &options.frames,
          "Take at most this many frames of each clip (300)", "COUNT"},
         {"width", 0, 0, G_OPTION_ARG_INT, &options.size.width, "Scale to this width (1920)",
          "PIXELS"},
         {"height", 0, 0, G_OPTION_ARG_INT, &options.size.height, "Scale to this height (1080)",
          "PIXELS"},
         {}}};
    return mrf::bench::runCommand(
        argv, "Measures the CPU time and memory of mrfpropagate, against alpha method=green.",
        entries.data(), [&](const auto &command) { mrf::bench::measure(command, options); });
}
