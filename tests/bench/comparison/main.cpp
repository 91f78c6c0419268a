// SPDX-License-Identifier: MIT

// Compares the element's accuracy and cost with those of baselines. See docs/benchmarks.md.

#include <cstdio>

#include <opencv2/core/utility.hpp>

#include "parts.h"
#include "support/instructions.h"

namespace mrf::bench {
namespace {

constexpr size_t kSampleClips = 3;

struct Options {
    int frames = 100;
    char *only = nullptr;
    char *model = nullptr;
    char *plot = nullptr;

    bool wants(const std::string &part) const { return !only || part == only; }
};

std::vector<Clip> sampleEvenly(const std::vector<Clip> &clips)
{
    const size_t count = std::min(kSampleClips, clips.size());
    std::vector<Clip> sample;
    sample.reserve(count);
    for (size_t i = 0; i < count; ++i)
        sample.push_back(clips[(2 * i + 1) * clips.size() / (2 * count)]);
    return sample;
}

void plot(const std::string &lines, const char *file)
{
    std::array<const char *, 4> arguments{MRF_PLOT_SCRIPT, file, lines.c_str()};
    g_autoptr(GError) error = nullptr;
    int status = 0;
    if (!g_spawn_sync(nullptr, const_cast<char **>(arguments.data()), nullptr, G_SPAWN_DEFAULT,
                      nullptr, nullptr, nullptr, nullptr, &status, &error) ||
        !g_spawn_check_wait_status(status, &error))
        throw std::runtime_error(std::string("cannot plot: ") + error->message);
}

void compare(const Command &command, const Options &options)
{
    if (options.frames < 2)
        throw std::runtime_error("--frames must be at least 2");
    if (!options.wants("accuracy") && !options.wants("sizes") && !options.wants("loads"))
        throw std::runtime_error("--only must be accuracy, sizes or loads");
    if (options.plot && options.only && options.wants("loads"))
        throw std::runtime_error("--only loads gives nothing to plot");
    // The baselines get one thread, as the element does.
    cv::setNumThreads(1);

    const Plan plan{command, static_cast<size_t>(options.frames), sampleEvenly(command.clips),
                    options.model ? options.model : ""};
    std::printf("%s\n", instructionsInUse().c_str());
    std::string lines;
    if (options.wants("accuracy"))
        lines += compareAccuracy(plan);
    if (options.wants("sizes"))
        lines += compareSizes(plan);
    if (options.wants("loads"))
        compareLoads(plan);
    if (options.plot)
        plot(lines, options.plot);
}

} // namespace
} // namespace mrf::bench

int main(int /*argc*/, char **argv)
{
    static mrf::bench::Options options;
    const std::array<GOptionEntry, 5> entries{
        {{"frames", 'n', 0, G_OPTION_ARG_INT, &options.frames,
          "Time at most this many frames of each clip (100)", "COUNT"},
         {"only", 0, 0, G_OPTION_ARG_STRING, &options.only, "Print only this table",
          "accuracy|sizes|loads"},
         {"model", 0, 0, G_OPTION_ARG_FILENAME, &options.model,
          "Run this ONNX model on every frame, as a baseline", "FILE"},
         {"plot", 0, 0, G_OPTION_ARG_FILENAME, &options.plot, "Plot the first two tables here",
          "FILE"},
         {}}};
    return mrf::bench::runCommand(
        argv, "Compares the accuracy and cost of mrfpropagate with those of baselines.",
        entries.data(), [](const auto &command) { mrf::bench::compare(command, options); });
}
