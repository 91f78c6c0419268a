// SPDX-License-Identifier: MIT

#include <cstdio>
#include <mutex>
#include <sstream>

#include "base/thread_pool.h"
#include "parts.h"
#include "race.h"
#include "support/progress.h"
#include "support/scores.h"

namespace mrf::bench {
namespace {

// In GStreamer 1.22 its mask reaches the alpha channel only in test mode.
constexpr const char *kSegmentation = "videoconvert ! segmentation test-mode=true";

std::vector<Contender> contendersOf(const Plan &plan)
{
    std::vector<Contender> all;
    for (const std::string preset : {"fast", "balanced", "best"})
        all.push_back(tracker(plan.command, preset, "speed-preset=" + preset));
    all.push_back(tracker(plan.command, "classic", "method=classic"));
    all.push_back(chromaKey());

    const auto addRival = [&](const char *name, auto make) {
        all.push_back({name, make});
        all.back().steady = true;
    };
    if (g_autoptr(GstElementFactory) factory = gst_element_factory_find("segmentation"); factory)
        addRival("segmentation", [](const Clip &) { return elementKeyer(kSegmentation); });
    else
        std::printf("Without `segmentation`, which Debian has in gstreamer1.0-opencv.\n");
    if (!plan.model.empty())
        addRival("person model", [&](const Clip &) { return modelKeyer(plan.model); });
    else
        std::printf("Without the person model; examples/get-model.sh fetches one for --model.\n");
    return all;
}

std::vector<Scores> scoreClip(const std::vector<Contender> &contenders, const Clip &clip)
{
    if (!clip.hasTruth())
        throw std::runtime_error(clip.name + " has no masks to score against");
    std::vector<std::unique_ptr<Keyer>> keyers(contenders.size());
    std::ranges::transform(contenders, keyers.begin(),
                           [&](const Contender &contender) { return contender.make(clip); });
    std::vector<ClipScorer> scorers(keyers.size());
    VideoReader reader(clip);
    for (size_t index = 0; const std::optional<Frame> frame = reader.next(); ++index) {
        const PlaneU8 truth = clip.mask(index);
        for (size_t i = 0; i < keyers.size(); ++i) {
            keyers[i]->process(*frame);
            scorers[i].add(keyers[i]->matte(), truth);
        }
    }
    std::vector<Scores> scores(scorers.size());
    std::ranges::transform(scorers, scores.begin(), &ClipScorer::scores);
    return scores;
}

/// By contender, then by clip. Nothing is timed here, so it may use every core.
std::vector<std::vector<Scores>> scoreClips(const std::vector<Contender> &contenders,
                                            const std::vector<Clip> &clips)
{
    std::vector scores(contenders.size(), std::vector<Scores>(clips.size()));
    ProgressBar progress("Scoring", clips.size());
    std::mutex mutex;
    ThreadPool threadPool;
    threadPool.resize(0);
    const ThreadPool::Scope scope(threadPool);
    parallelFor(static_cast<int>(clips.size()), [&](int clip) {
        const std::vector<Scores> found = scoreClip(contenders, clips[clip]);
        const std::lock_guard lock(mutex);
        for (size_t i = 0; i < found.size(); ++i)
            scores[i][clip] = found[i];
        progress.advance();
    });
    return scores;
}

} // namespace

std::string compareAccuracy(const Plan &plan)
{
    const std::vector<Contender> contenders = contendersOf(plan);
    const auto timings = race(contenders, plan.command.clips, plan.frames);
    const auto scores = scoreClips(contenders, plan.command.clips);

    std::printf("\n%-14s %6s %6s %8s %8s %9s %11s %11s\n", "At 1080p", "J", "F", "flicker",
                "CPU ms", "over key", "99%/median", "max/median");
    std::ostringstream points;
    for (size_t i = 0; i < contenders.size(); ++i) {
        const std::string &name = contenders[i].name;
        const Timing &timing = timings.at(name);
        const Scores mean = meanOf(scores[i]);
        const double ratio = timing.cpu / timings.at(chromaKey().name).cpu;
        const double median = percentileOf(timing.frames, 50);
        std::printf("%-14s %6.3f %6.3f %8.2f %8.2f %9.3f %11.2f %11.2f\n", name.c_str(), mean.j,
                    mean.f, mean.flicker, timing.cpu, ratio,
                    percentileOf(timing.frames, 99) / median,
                    std::ranges::max(timing.frames) / median);
        points << "keyer\t" << name << '\t' << ratio << '\t' << mean.j << '\n';
    }
    std::printf(
        "Without a green screen the key keeps the whole picture, so only its cost counts.\n");
    return points.str();
}

} // namespace mrf::bench
