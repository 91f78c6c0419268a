// SPDX-License-Identifier: MIT

// Measures the element's CPU time beside the stock chroma key's. See docs/benchmarks.md.

#include <cstdio>
#include <ctime>
#include <fstream>
#include <numeric>

#include <malloc.h>
#include <unistd.h>

#include "command.h"
#include "support/progress.h"
#include "tracker.h"

namespace mrf::bench {
namespace {

constexpr std::array kStageNames{"reduce", "carry", "weigh", "cut", "learn", "matte"};
// Enough for a pipeline's buffer pools to fill.
constexpr int kWarmUpFrames = 4;

struct Options {
    int frames = 300;
    int width = 1920;
    int height = 1080;
};

/// Times are in milliseconds a frame.
struct Cost {
    double element = 0;
    double chromaKey = 0;
    double median = 0;
    double percentile99 = 0;
    double megabytes = 0;
    std::array<double, kStageNames.size()> stages{};
};

/// Of all threads, so that no work can hide in another.
double cpuMilliseconds()
{
    timespec now{};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) * 1e3 + static_cast<double>(now.tv_nsec) * 1e-6;
}

/// Watches how far the process's resident memory rises.
class MemoryWatch {
public:
    MemoryWatch()
    {
        malloc_trim(0); // or freed pages would be reused unseen
        start_ = residentMegabytes();
    }

    void look() { rise_ = std::max(rise_, residentMegabytes() - start_); }
    double rise() const { return rise_; }

private:
    static double residentMegabytes()
    {
        double total = 0;
        double resident = 0;
        std::ifstream("/proc/self/statm") >> total >> resident;
        return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) * 1e-6;
    }

    double start_ = 0;
    double rise_ = 0;
};

/// The frames are labelled with their new size's usual colorimetry. With any other, the chroma key
/// converts colours as well, which would flatter the element.
std::string scalerFor(const Options &options)
{
    constexpr int kTallestStandardDefinition = 576;
    return kPushedFrames + "videoconvertscale add-borders=false" +
           " ! video/x-raw,format=I420,pixel-aspect-ratio=1/1" +
           ",width=" + std::to_string(options.width) + ",height=" + std::to_string(options.height) +
           " ! capssetter caps=video/x-raw,colorimetry=" +
           (options.height > kTallestStandardDefinition ? "bt709" : "bt601");
}

double timeOf(Pipeline &pipeline, const Frame &frame)
{
    const double start = cpuMilliseconds();
    pipeline.process(frame);
    return cpuMilliseconds() - start;
}

/// The frames are decoded beforehand and scaled between measurements, so neither is counted. Nor
/// is the seed's frame.
class Benchmark {
public:
    Benchmark(const Command &command, const Clip &clip, const Options &options)
        : command_(command), clip_(clip), frames_(readFrames(clip, options.frames)),
          scaler_(scalerFor(options), "scaler")
    {
        if (frames_.size() < 2)
            throw std::runtime_error(clip.name + " is too short to time");
    }

    void timeElements(Cost &cost)
    {
        ProgressBar progress(command_.labelOf(clip_), frames_.size() - 1);
        Pipeline chromaKey(kPushedFrames + "alpha method=green", "chroma key");
        for (int i = 0; i < kWarmUpFrames; ++i)
            chromaKey.process(scaler_.process(frames_[0]));

        MemoryWatch memory;
        Pipeline element(kPushedFrames + command_.element(clip_), clip_.name);
        element.process(scaler_.process(frames_[0]));
        std::vector<double> times;
        for (size_t i = 1; i < frames_.size(); ++i) {
            const Frame frame = scaler_.process(frames_[i]);
            times.push_back(timeOf(element, frame));
            cost.chromaKey += timeOf(chromaKey, frame) / timedFrames();
            memory.look();
            progress.advance();
        }
        std::sort(times.begin(), times.end());
        cost.element = std::reduce(times.begin(), times.end()) / timedFrames();
        cost.median = times[times.size() / 2];
        cost.percentile99 = times[times.size() * 99 / 100];
        cost.megabytes = memory.rise();
    }

    void timeStages(const Settings &settings, Cost &cost)
    {
        ProgressBar progress(command_.labelOf(clip_) + ", stages", frames_.size() - 1);
        Tracker tracker;
        tracker.configure(settings);
        tracker.seed(clip_.mask(0));
        tracker.process(scaler_.process(frames_[0]).view(), frames_[0].seconds());

        double last = 0;
        tracker.observeStages([&](Stage stage) {
            const double now = cpuMilliseconds();
            cost.stages.at(static_cast<size_t>(stage)) += (now - last) / timedFrames();
            last = now;
        });
        for (size_t i = 1; i < frames_.size(); ++i) {
            const Frame frame = scaler_.process(frames_[i]);
            last = cpuMilliseconds();
            tracker.process(frame.view(), frame.seconds());
            progress.advance();
        }
    }

private:
    double timedFrames() const { return static_cast<double>(frames_.size() - 1); }

    const Command &command_;
    const Clip &clip_;
    std::vector<Frame> frames_;
    Pipeline scaler_;
};

/// The stages are timed on a bare tracker, which can stand in only for a method's defaults.
std::optional<Settings> trackerSettings(const std::vector<std::string> &properties)
{
    Settings settings;
    for (const std::string &property : properties) {
        if (property == "method=classic")
            settings.method = MethodKind::Classic;
        else if (property != "method=adaptive")
            return std::nullopt;
    }
    return settings;
}

Cost meanOf(const std::vector<Cost> &costs)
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
    std::printf("Milliseconds of CPU for a %dx%d I420 frame\n", options.width, options.height);
    std::printf("%-18s %7s %6s %6s %6s %6s %4s |", "clip", "element", "key", "ratio", "median",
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
    if (options.frames < 2 || options.width < 1 || options.height < 1)
        throw std::runtime_error("--frames must be at least 2, and --width and --height positive");
    const std::optional<Settings> settings = trackerSettings(command.properties);
    printHeading(options);
    std::vector<Cost> costs;
    for (const Clip &clip : command.clips) {
        Cost &cost = costs.emplace_back();
        Benchmark benchmark(command, clip, options);
        benchmark.timeElements(cost);
        if (settings && command.seed.empty() && command.start == "mask" && !clip.masks.empty())
            benchmark.timeStages(*settings, cost);
        printRow(clip.name, cost);
    }
    if (costs.size() > 1)
        printRow("mean", meanOf(costs));
}

} // namespace
} // namespace mrf::bench

int main(int /*argc*/, char **argv)
{
    mrf::bench::Options options;
    const std::array<GOptionEntry, 4> entries{
        {{"frames", 'n', 0, G_OPTION_ARG_INT, &options.frames,
          "Take at most this many frames of each clip (300)", "COUNT"},
         {"width", 0, 0, G_OPTION_ARG_INT, &options.width, "Scale to this width (1920)", "PIXELS"},
         {"height", 0, 0, G_OPTION_ARG_INT, &options.height, "Scale to this height (1080)",
          "PIXELS"},
         {}}};
    return mrf::bench::runCommand(
        argv, "Measures the CPU time and memory of mrfpropagate, beside alpha method=green.",
        entries.data(), [&](const auto &command) { mrf::bench::measure(command, options); });
}
