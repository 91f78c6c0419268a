// SPDX-License-Identifier: MIT

#include <cstdio>

#include <gst/video/video.h>

#include "interleaved_timing.h"
#include "parts.h"
#include "support/scores.h"

namespace mrf::bench {
namespace {

constexpr int kManyStreams = 8;
// The stride, in frames, of the search for an empty ground-truth mask.
constexpr size_t kAbsenceStep = 15;

bool isEmpty(const PlaneU8 &mask)
{
    for (int y = 0; y < mask.height(); ++y)
        if (*std::max_element(mask.row(y), mask.row(y) + mask.width()) > kSubjectThreshold)
            return false;
    return true;
}

/// A frame in which the subject is absent, and is still absent one stride later.
std::optional<size_t> absenceIn(const Clip &clip)
{
    for (size_t frame = kAbsenceStep; frame + kAbsenceStep < clip.masks.size();
         frame += kAbsenceStep)
        if (isEmpty(clip.mask(frame)) && isEmpty(clip.mask(frame + kAbsenceStep)))
            return frame;
    return std::nullopt;
}

bool hasSubject(const Frame &output)
{
    return gst_buffer_get_meta(gst_sample_get_buffer(output.sample()),
                               GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE);
}

/// The element's time over the chroma key's while lost, in the first clip whose subject leaves.
std::optional<double> lostOverKey(const Plan &plan)
{
    for (const Clip &clip : plan.command.clips) {
        const std::optional<size_t> absence = absenceIn(clip);
        if (!absence)
            continue;
        Pipeline scaler(scalerTo(kFullHd), "scaler");
        Pipeline element(kPushedFrames + plan.command.element(clip), clip.name);
        Pipeline key(kPushedFrames + kChromaKey, "chroma key");
        const std::vector<Frame> frames = readFrames(clip, *absence + plan.frames);
        key.process(scaler.process(frames[0]));
        double lost = 0;
        double keyed = 0;
        for (const Frame &original : frames) {
            const Frame frame = scaler.process(original);
            bool tracking = false;
            const double time = cpuTimeOf([&] { tracking = hasSubject(element.process(frame)); });
            if (!tracking) {
                lost += time;
                keyed += cpuTimeOf([&] { key.process(frame); });
            }
        }
        if (keyed > 0)
            return lost / keyed;
    }
    return std::nullopt;
}

double peakMegabytes(const Plan &plan)
{
    double most = 0;
    for (const Clip &clip : plan.sample) {
        const std::vector<Frame> frames = readFrames(clip, plan.frames);
        Pipeline scaler(scalerTo(kFullHd), "scaler");
        scaler.process(frames[0]);
        MemoryWatch memory;
        Pipeline element(kPushedFrames + plan.command.element(clip), clip.name);
        for (const Frame &frame : frames) {
            element.process(scaler.process(frame));
            memory.sample();
        }
        most = std::max(most, memory.megabytes());
    }
    return most;
}

} // namespace

void compareLoads(const Plan &plan)
{
    const Command &command = plan.command;
    const double megabytes = peakMegabytes(plan);
    const auto times = timeInterleaved(
        {chromaKey(),
         tracker(command, "one"),
         tracker(command, "two threads", "n-threads=2"),
         tracker(command, "many", "", kManyStreams),
         // With `interactive`, the element does not warn that it has no seed.
         {"unseeded",
          [](const Clip &) { return elementBaseline("mrfpropagate interactive=true"); }},
         {"blur", [](const Clip &) { return elementBaseline("mrfbackground mode=blur"); },
          [&](const Clip &clip) { return scalerTo(kFullHd) + " ! " + command.element(clip); }}},
        plan.sample, plan.frames);
    const Timing &one = times.at("one");
    const double key = times.at(chromaKey().name).cpu;

    const auto print = [](const char *label, double value) {
        std::printf("%-48s %7.3f\n", label, value);
    };
    std::printf("\nAt 1080p\n");
    print("Unseeded, CPU / chroma key", times.at("unseeded").cpu / key);
    if (const std::optional<double> lost = lostOverKey(plan))
        print("Lost, CPU / chroma key", *lost);
    else
        std::printf("Lost: not measured, as no subject is lost for long\n");
    print("mrfbackground mode=blur, CPU / chroma key", times.at("blur").cpu / key);
    print("Two threads, latency / one thread", times.at("two threads").wall / one.wall);
    print("Two threads, CPU / one thread", times.at("two threads").cpu / one.cpu);
    print("Eight streams, CPU / one stream", times.at("many").cpu / one.cpu);
    print("Memory, MB", megabytes);
}

} // namespace mrf::bench
