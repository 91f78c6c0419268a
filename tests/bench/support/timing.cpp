// SPDX-License-Identifier: MIT

#include "timing.h"

#include <ctime>
#include <filesystem>
#include <fstream>
#include <numeric>

#include <malloc.h>
#include <unistd.h>

#include "tracker.h"

namespace mrf::bench {
namespace {

double residentMegabytes()
{
    double total = 0;
    double resident = 0;
    std::ifstream("/proc/self/statm") >> total >> resident;
    return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) * 1e-6;
}

std::vector<clockid_t> clocks{CLOCK_PROCESS_CPUTIME_ID};

} // namespace

double cpuMilliseconds()
{
    double total = 0;
    for (const clockid_t clock : clocks)
        if (timespec now{}; clock_gettime(clock, &now) == 0)
            total +=
                static_cast<double>(now.tv_sec) * 1e3 + static_cast<double>(now.tv_nsec) * 1e-6;
    return total;
}

void includeChildProcesses()
{
    clocks.resize(1);
    for (const auto &entry : std::filesystem::directory_iterator("/proc")) {
        std::ifstream status(entry.path() / "status");
        const std::string parent = "PPid:\t" + std::to_string(getpid());
        for (std::string line; std::getline(status, line);)
            if (clockid_t clock{};
                line == parent &&
                clock_getcpuclockid(std::stoi(entry.path().filename()), &clock) == 0)
                clocks.push_back(clock);
    }
}

std::vector<Frame> readFramesToTime(const Clip &clip, size_t limit)
{
    std::vector<Frame> frames = readFrames(clip, limit);
    if (frames.size() < 2)
        throw std::runtime_error(clip.name + " is too short to time");
    return frames;
}

std::string scalerTo(Size size)
{
    // The frames are labelled with their new size's usual colorimetry. With any other, the chroma
    // key converts colours as well, which would bias the ratio towards the element.
    constexpr int kTallestStandardDefinition = 576;
    return kPushedFrames + "videoconvertscale add-borders=false" +
           " ! video/x-raw,format=I420,pixel-aspect-ratio=1/1" +
           ",width=" + std::to_string(size.width) + ",height=" + std::to_string(size.height) +
           " ! capssetter caps=video/x-raw,colorimetry=" +
           (size.height > kTallestStandardDefinition ? "bt709" : "bt601");
}

StageTimes timeStages(const Settings &settings, const PlaneU8 &seed, std::span<const Frame> frames,
                      Size size)
{
    Pipeline scaler(scalerTo(size), "scaler");
    Tracker tracker;
    tracker.configure(settings);
    tracker.process(scaler.process(frames[0]).view(), frames[0].seconds(), {.mask = seed});

    const std::span<const Frame> timed = frames.subspan(1);
    StageTimes times{};
    double last = 0;
    tracker.observeStages([&](Stage stage) {
        const double now = cpuMilliseconds();
        times.at(static_cast<size_t>(stage)) += (now - last) / static_cast<double>(timed.size());
        last = now;
    });
    for (const Frame &original : timed) {
        const Frame frame = scaler.process(original);
        last = cpuMilliseconds();
        tracker.process(frame.view(), frame.seconds());
    }
    return times;
}

double meanOf(std::span<const double> values)
{
    return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

double percentileOf(std::vector<double> values, size_t percent)
{
    std::ranges::sort(values);
    return values.at(values.size() * percent / 100);
}

MemoryWatch::MemoryWatch()
{
    malloc_trim(0); // or freed pages would be reused without being counted
    start_ = residentMegabytes();
}

void MemoryWatch::sample()
{
    rise_ = std::max(rise_, residentMegabytes() - start_);
}

} // namespace mrf::bench
