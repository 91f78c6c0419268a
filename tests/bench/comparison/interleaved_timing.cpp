// SPDX-License-Identifier: MIT

#include "interleaved_timing.h"

#include "support/progress.h"

namespace mrf::bench {
namespace {

// Frames in a batch: enough for a method to warm the caches, as it would when run alone.
constexpr size_t kBatch = 10;
constexpr size_t kConstantCostBatch = 2;

double wallMilliseconds()
{
    return static_cast<double>(g_get_monotonic_time()) / 1000;
}

/// Prepares each batch of frames once, for all the methods that take the same input.
struct Feeder {
    Pipeline pipeline;
    std::vector<Frame> ready;
};

struct TimedRun {
    std::unique_ptr<Baseline> baseline;
    const Feeder *feeder;
    size_t batch;
    std::vector<double> cpu = {};
    std::vector<double> wall = {};

    void runBatch()
    {
        for (size_t i = 0; i < std::min(batch, feeder->ready.size()); ++i) {
            const double start = wallMilliseconds();
            cpu.push_back(cpuTimeOf([&] { baseline->process(feeder->ready[i]); }));
            wall.push_back(wallMilliseconds() - start);
        }
    }
};

std::vector<Timing> timeClip(const Clip &clip, const std::vector<Method> &methods, size_t limit)
{
    const std::vector<Frame> frames = readFramesToTime(clip, limit);
    std::map<std::string, Feeder> feeders;
    std::vector<TimedRun> runs;
    for (const Method &method : methods) {
        const std::string launch = method.feeder(clip);
        if (!feeders.contains(launch)) {
            Feeder &feeder = feeders.emplace(launch, Feeder{{launch, "feeder"}, {}}).first->second;
            feeder.ready = {feeder.pipeline.process(frames[0])};
        }
        runs.push_back({method.make(clip), &feeders.at(launch),
                        method.constantCost ? kConstantCostBatch : kBatch});
        runs.back().baseline->process(runs.back().feeder->ready[0]);
    }

    includeChildProcesses();
    ProgressBar progress("Timing " + clip.name, (frames.size() + kBatch - 2) / kBatch);
    for (size_t first = 1; first < frames.size(); first += kBatch) {
        for (auto &[launch, feeder] : feeders) {
            feeder.ready.clear();
            for (size_t i = first; i < std::min(first + kBatch, frames.size()); ++i)
                feeder.ready.push_back(feeder.pipeline.process(frames[i]));
        }
        std::ranges::for_each(runs, &TimedRun::runBatch);
        progress.advance();
    }
    std::vector<Timing> timings(runs.size());
    std::ranges::transform(runs, timings.begin(), [](const TimedRun &run) {
        return Timing{meanOf(run.cpu), meanOf(run.wall), run.cpu};
    });
    return timings;
}

} // namespace

Method tracker(const Command &command, std::string name, const std::string &properties, int streams)
{
    return {std::move(name), [&command, properties, streams](const Clip &clip) {
                return elementBaseline(command.element(clip) + ' ' + properties, streams);
            }};
}

Method chromaKey()
{
    return {"chroma key", [](const Clip &) { return elementBaseline(kChromaKey); }};
}

std::map<std::string, Timing> timeInterleaved(const std::vector<Method> &methods,
                                              std::span<const Clip> clips, size_t frames)
{
    std::map<std::string, Timing> results;
    for (const Clip &clip : clips) {
        const std::vector<Timing> timings = timeClip(clip, methods, frames);
        for (size_t i = 0; i < methods.size(); ++i) {
            Timing &result = results[methods[i].name];
            result.cpu += timings[i].cpu / static_cast<double>(clips.size());
            result.wall += timings[i].wall / static_cast<double>(clips.size());
            std::ranges::copy(timings[i].frames, std::back_inserter(result.frames));
        }
    }
    return results;
}

} // namespace mrf::bench
