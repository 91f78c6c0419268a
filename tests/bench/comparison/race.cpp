// SPDX-License-Identifier: MIT

#include "race.h"

#include "support/progress.h"

namespace mrf::bench {
namespace {

// Long enough for a contender to have the caches to itself, as it would on its own.
constexpr size_t kTurn = 10;
constexpr size_t kSteadyTurn = 2;

double wallMilliseconds()
{
    return static_cast<double>(g_get_monotonic_time()) / 1000;
}

/// Prepares each turn's frames once for all who take the same.
struct Feeder {
    Pipeline pipeline;
    std::vector<Frame> ready;
};

struct Lane {
    std::unique_ptr<Keyer> keyer;
    const Feeder *feeder;
    size_t turn;
    std::vector<double> cpu = {};
    std::vector<double> wall = {};

    void takeTurn()
    {
        for (size_t i = 0; i < std::min(turn, feeder->ready.size()); ++i) {
            const double start = wallMilliseconds();
            cpu.push_back(cpuTimeOf([&] { keyer->process(feeder->ready[i]); }));
            wall.push_back(wallMilliseconds() - start);
        }
    }
};

std::vector<Timing> raceOn(const Clip &clip, const std::vector<Contender> &contenders, size_t limit)
{
    const std::vector<Frame> frames = readFramesToTime(clip, limit);
    std::map<std::string, Feeder> feeders;
    std::vector<Lane> lanes;
    for (const Contender &contender : contenders) {
        const std::string launch = contender.feeder(clip);
        if (!feeders.contains(launch)) {
            Feeder &feeder = feeders.emplace(launch, Feeder{{launch, "feeder"}, {}}).first->second;
            feeder.ready = {feeder.pipeline.process(frames[0])};
        }
        lanes.push_back(
            {contender.make(clip), &feeders.at(launch), contender.steady ? kSteadyTurn : kTurn});
        lanes.back().keyer->process(lanes.back().feeder->ready[0]);
    }

    ProgressBar progress("Timing " + clip.name, (frames.size() + kTurn - 2) / kTurn);
    for (size_t first = 1; first < frames.size(); first += kTurn) {
        for (auto &[launch, feeder] : feeders) {
            feeder.ready.clear();
            for (size_t i = first; i < std::min(first + kTurn, frames.size()); ++i)
                feeder.ready.push_back(feeder.pipeline.process(frames[i]));
        }
        std::ranges::for_each(lanes, &Lane::takeTurn);
        progress.advance();
    }
    std::vector<Timing> timings(lanes.size());
    std::ranges::transform(lanes, timings.begin(), [](const Lane &lane) {
        return Timing{meanOf(lane.cpu), meanOf(lane.wall), lane.cpu};
    });
    return timings;
}

} // namespace

Contender tracker(const Command &command, std::string name, const std::string &properties,
                  int streams)
{
    return {std::move(name), [&command, properties, streams](const Clip &clip) {
                return elementKeyer(command.element(clip) + ' ' + properties, streams);
            }};
}

Contender chromaKey()
{
    return {"chroma key", [](const Clip &) { return elementKeyer(kChromaKey); }};
}

std::map<std::string, Timing> race(const std::vector<Contender> &contenders,
                                   std::span<const Clip> clips, size_t frames)
{
    std::map<std::string, Timing> results;
    for (const Clip &clip : clips) {
        const std::vector<Timing> timings = raceOn(clip, contenders, frames);
        for (size_t i = 0; i < contenders.size(); ++i) {
            Timing &result = results[contenders[i].name];
            result.cpu += timings[i].cpu / static_cast<double>(clips.size());
            result.wall += timings[i].wall / static_cast<double>(clips.size());
            std::ranges::copy(timings[i].frames, std::back_inserter(result.frames));
        }
    }
    return results;
}

} // namespace mrf::bench
