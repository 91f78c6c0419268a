// SPDX-License-Identifier: MIT

#include "cut/indexing.h"

#include "cut/progress.h"
#include "formats.h"
#include "propagate/input_converter.h"

namespace mrf::tools::cut {
namespace {

// A file's stated length may be this much too short.
constexpr double kLengthTolerance = 2;
// The muxers would lengthen the first frame by a short lead of the sound, so that is dropped.
constexpr GstClockTime kMaxDroppedLead = 25 * GST_MSECOND;

[[noreturn]] void refusePastEnd(const std::string &option, const Position &at, const Source &source,
                                const std::string &length)
{
    throw Failure(option + " " + at.text() + " is after the end of \"" + source.path +
                  "\", which has " + length + " frames. They count from 0.");
}

/// A position that is waiting for its frame.
struct Wanted {
    Position *at;
    std::string option;
    bool isCopied; // whether the proxy must reach it
};

std::vector<Wanted> wantedIn(Options &options)
{
    std::vector<Wanted> all{{&options.from, "--from", true}, {&options.pickFrom.at, "--at", false}};
    // The person is looked for only where the work is.
    for (Mark &mark : options.marks)
        all.push_back({&mark.at, mark.origin + "--at", mark.kind != Mark::Kind::Person});
    return all;
}

} // namespace

int framesToIndex(const Source &source, const Options &options)
{
    const auto frameOf = [&](const Position &at) {
        return at.seconds ? *at.seconds * GST_SECOND / static_cast<double>(source.period())
                          : at.frame;
    };
    const int frames = source.frames();
    double first = frameOf(options.from);
    double last = options.to ? std::min<double>(frameOf(*options.to), frames) : frames;
    if (options.to && options.to->seconds.has_value() == options.from.seconds.has_value() &&
        frameOf(*options.to) < first)
        throw Failure("--to " + options.to->text() + " is before --from " + options.from.text() +
                      ".");
    for (const Mark &mark : options.marks) {
        if (frames > 0 && source.info.fps_n > 0 && frameOf(mark.at) > kLengthTolerance * frames)
            refusePastEnd(mark.origin + "--at", mark.at, source, "about " + std::to_string(frames));
        if (mark.kind != Mark::Kind::Person) {
            first = std::min(first, frameOf(mark.at));
            last = std::max(last, frameOf(mark.at));
        }
    }
    return static_cast<int>(std::clamp<double>(last - first + 1, 0, frames));
}

Selection index(const Source &source, Options &options, Proxy &proxy)
{
    std::vector<Wanted> wanted = wantedIn(options);
    const Position from = options.from;
    Progress progress("Step 1 of 3, reading", options.to ? 0 : source.frames());
    InputConverter converter(source.info, withFormat(source.info, GST_VIDEO_FORMAT_GRAY8));
    FrameReader reader(source);
    Selection selection;
    std::optional<GstClockTime> start;
    bool copies = false;
    bool selects = true;
    int count = 0;
    while (selects || std::ranges::any_of(wanted, &Wanted::isCopied)) {
        const std::optional<Frame> frame = reader.next();
        if (!frame)
            break;
        start = start.value_or(frame->time);
        if (count == 0 && frame->time < kMaxDroppedLead)
            selection.whole.start = selection.trim.start = frame->time;
        const double seconds = static_cast<double>(frame->time - *start) / GST_SECOND;
        const double end = seconds + static_cast<double>(frame->duration) / GST_SECOND;
        std::erase_if(wanted, [&](const Wanted &one) {
            if (!one.at->isReachedBy(count, end))
                return false;
            *one.at = {count};
            copies |= one.isCopied;
            return true;
        });
        if (selects && from.isReachedBy(count, end)) {
            selection.span = {options.from.frame, count};
            if (count == options.from.frame && count > 0)
                selection.trim.start = frame->time;
        }
        if (selects && options.to && options.to->isReachedBy(count, end)) {
            selects = false;
            selection.trim.stop = frame->time + frame->duration;
        }
        if (copies) {
            const MappedFrame mapped(source.info, frame->buffer(), GST_MAP_READ);
            if (!mapped)
                throw Failure("Frame " + std::to_string(count) + " of \"" + source.path +
                              "\" is damaged.");
            const MappedFrame &readable = converter.readable(mapped);
            proxy.add(count, converter.trackerInput(readable, readable.pictures()[0]), seconds);
        }
        ++count;
        progress.advance();
    }
    for (const Wanted &one : wanted) {
        if (selects || one.isCopied)
            refusePastEnd(one.option, *one.at, source, std::to_string(count));
        *one.at = {count};
    }
    if (selection.span.count() <= 0)
        throw Failure("--to is before --from.");
    for (const Wanted &one : wantedIn(options))
        one.at->frame = std::clamp(one.at->frame, proxy.span().first, proxy.span().last);
    progress.finish();
    return selection;
}

} // namespace mrf::tools::cut
