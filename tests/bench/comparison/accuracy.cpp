// SPDX-License-Identifier: MIT

#include <cstdio>
#include <mutex>
#include <sstream>

#include "base/thread_pool.h"
#include "interleaved_timing.h"
#include "parts.h"
#include "support/progress.h"
#include "support/scores.h"

namespace mrf::bench {
namespace {

// In GStreamer 1.22 its mask reaches the alpha channel only in test mode.
constexpr const char *kSegmentation = "videoconvert ! segmentation test-mode=true";

std::vector<Method> methodsOf(const Plan &plan)
{
    std::vector<Method> all;
    for (const std::string preset : {"fast", "balanced", "best"})
        all.push_back(tracker(plan.command, preset, "speed-preset=" + preset));
    all.push_back(tracker(plan.command, "classic", "method=classic"));
    all.push_back(chromaKey());

    const auto addBaseline = [&](const char *name, auto make) {
        all.push_back({name, make});
        all.back().constantCost = true;
    };
    if (g_autoptr(GstElementFactory) factory = gst_element_factory_find("segmentation"); factory)
        addBaseline("segmentation", [](const Clip &) { return elementBaseline(kSegmentation); });
    else
        std::printf("Without `segmentation`, which Debian has in gstreamer1.0-opencv.\n");
    if (plan.model.empty()) {
        std::printf("Without the person model; mrf-get-model fetches one for --model.\n");
        return all;
    }
    addBaseline("person model", [&](const Clip &) { return modelBaseline(plan.model); });
    all.push_back({"person", [&](const Clip &) {
                       return elementBaseline("mrfpropagate auto-seed=person model-location=" +
                                              launchValue(plan.model));
                   }});
    return all;
}

std::vector<Scores> scoreClip(const std::vector<Method> &methods, const Clip &clip)
{
    if (!clip.hasTruth())
        throw std::runtime_error(clip.name + " has no masks to score against");
    std::vector<std::unique_ptr<Baseline>> baselines(methods.size());
    std::ranges::transform(methods, baselines.begin(),
                           [&](const Method &method) { return method.make(clip); });
    std::vector<ClipScorer> scorers(baselines.size());
    VideoReader reader(clip);
    for (size_t index = 0; const std::optional<Frame> frame = reader.next(); ++index) {
        const PlaneU8 truth = clip.mask(index);
        for (size_t i = 0; i < baselines.size(); ++i) {
            baselines[i]->process(*frame);
            scorers[i].add(baselines[i]->matte(), truth);
        }
    }
    std::vector<Scores> scores(scorers.size());
    std::ranges::transform(scorers, scores.begin(), &ClipScorer::scores);
    return scores;
}

/// By method, then by clip. Nothing is timed here, so it may use every core.
std::vector<std::vector<Scores>> scoreClips(const std::vector<Method> &methods,
                                            const std::vector<Clip> &clips)
{
    std::vector scores(methods.size(), std::vector<Scores>(clips.size()));
    ProgressBar progress("Scoring", clips.size());
    std::mutex mutex;
    ThreadPool threadPool;
    threadPool.resize(0);
    const ThreadPool::Scope scope(threadPool);
    parallelFor(static_cast<int>(clips.size()), [&](int clip) {
        const std::vector<Scores> found = scoreClip(methods, clips[clip]);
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
    const std::vector<Method> methods = methodsOf(plan);
    const auto timings = timeInterleaved(methods, plan.command.clips, plan.frames);
    const auto scores = scoreClips(methods, plan.command.clips);

    std::printf("\n%-14s %6s %6s %8s %8s %9s %11s %11s\n", "At 1080p", "J", "F", "flicker",
                "CPU ms", "/ chroma", "99%/median", "max/median");
    std::ostringstream points;
    for (size_t i = 0; i < methods.size(); ++i) {
        const std::string &name = methods[i].name;
        const Timing &timing = timings.at(name);
        const Scores mean = meanOf(scores[i]);
        const double ratio = timing.cpu / timings.at(chromaKey().name).cpu;
        const double median = percentileOf(timing.frames, 50);
        std::printf("%-14s %6.3f %6.3f %8.2f %8.2f %9.3f %11.2f %11.2f\n", name.c_str(), mean.j,
                    mean.f, mean.flicker, timing.cpu, ratio,
                    percentileOf(timing.frames, 99) / median,
                    std::ranges::max(timing.frames) / median);
        points << "method\t" << name << '\t' << ratio << '\t' << mean.j << '\n';
    }
    std::printf("With no green screen the chroma key keeps everything, so only its cost counts.\n");
    return points.str();
}

} // namespace mrf::bench
