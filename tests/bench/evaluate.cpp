// SPDX-License-Identifier: MIT

// Scores the element's mattes against the ground truth, and draws them. See docs/benchmarks.md.

#include <chrono>
#include <cstdio>
#include <map>
#include <thread>

#include "command.h"
#include "contact_sheet.h"
#include "edge_sheet.h"
#include "image/label_mask.h"
#include "support/progress.h"
#include "support/scores.h"

namespace mrf::bench {
namespace {

constexpr double kSecondsPerMinute = 60;

struct Options {
    const char *sheets = nullptr;
    int driftMinutes = 0;
    int maskEvery = 0; // frames
    bool labels = false;
    bool live = false;
    bool firstFrame = false;
};

/// One pass of the element over some frames.
class Run {
public:
    Run(const Command &command, const Clip &clip, size_t frameCount, int maskEvery)
        : name_(clip.name),
          element_((maskEvery > 0 ? "appsrc name=masks format=time ! tracker.mask_sink " : "") +
                       kPushedFrames + command.element(clip) +
                       " name=tracker output=mask ! video/x-raw,format=GRAY8",
                   clip.name),
          sheet_(frameCount), maskEvery_(maskEvery), hasTruth_(clip.hasTruth())
    {
        if (maskEvery > 0 && !clip.hasTruth())
            throw std::runtime_error(clip.name + " has no masks for --mask-every");
    }

    /// `truth` is empty if there is none.
    void step(const Frame &frame, PlaneU8 truth, ClipScorer &scorer)
    {
        if (maskEvery_ > 0 && index_ % maskEvery_ == 0 && !truth.empty())
            element_.pushMask(truth, double{frame.seconds()} * maskEvery_);
        ScoredFrame scored{index_++, frame, element_.process(frame).luma(), std::move(truth)};
        if (!scored.truth.empty())
            scored.j = scorer.add(scored.matte, scored.truth).j();
        if (!scored.truth.empty() || !hasTruth_)
            sheet_.offer(scored);
    }

    void writeSheet(const char *folder) const
    {
        if (!folder)
            return;
        sheet_.write(std::filesystem::path(folder) / (name_ + ".png"));
        writeEdgeSheet(sheet_.sampled(), std::filesystem::path(folder) / (name_ + "-edges.png"));
    }

private:
    std::string name_;
    Pipeline element_;
    ContactSheet sheet_;
    int maskEvery_;
    bool hasTruth_;
    size_t index_ = 0;
};

void printHeading()
{
    std::printf("%-24s %6s %6s %9s %6s %7s %7s %11s %8s %6s\n", "clip", "J", "F", "precision",
                "recall", "wrong", "flicker", "alpha error", "gradient", "dtSSD");
}

void printRow(const std::string &name, const Scores &scores)
{
    std::printf("%-24s %6.3f %6.3f %9.3f %6.3f %7.0f %7.2f %11.2f %8.2f %6.2f\n", name.c_str(),
                scores.j, scores.f, scores.precision, scores.recall, scores.wrong, scores.flicker,
                scores.alphaError, scores.gradientError, scores.dtSsd);
}

PlaneU8 truthOf(const Clip &clip, size_t frame)
{
    return clip.hasTruth() && clip.hasMask(frame) ? clip.mask(frame) : PlaneU8();
}

size_t countFrames(const Clip &clip)
{
    if (clip.hasTruth() && clip.hasMask(1))
        return clip.masks.size();
    size_t count = 0;
    for (VideoReader reader(clip); reader.next();)
        ++count;
    return count;
}

ClipScorer playOnce(const Command &command, const Clip &clip, const Options &options)
{
    const size_t count = countFrames(clip);
    Run run(command, clip, count, options.maskEvery);
    ProgressBar progress(command.labelOf(clip), count);
    ClipScorer scorer;
    VideoReader reader(clip);
    size_t index = 0;
    for (; const std::optional<Frame> frame = reader.next(); ++index) {
        run.step(*frame, truthOf(clip, index), scorer);
        progress.advance();
    }
    if (index < clip.masks.size())
        throw std::runtime_error(clip.name + " has more masks than frames");
    if (index > count)
        throw std::runtime_error(clip.name + " has no mask for frame " + std::to_string(count));
    run.writeSheet(options.sheets);
    return scorer;
}

/// The frames come in real time, so the element waits for no model. Prints the longest that a frame
/// took.
ClipScorer playLive(const Command &command, const Clip &clip)
{
    using Clock = std::chrono::steady_clock;
    constexpr auto kPeriod = std::chrono::nanoseconds(std::chrono::seconds(1)) / 30;
    const std::vector<Frame> frames = readFrames(clip);
    Pipeline element("appsrc name=source format=time is-live=true min-latency=0 ! " +
                         command.element(clip) + " output=mask ! video/x-raw,format=GRAY8",
                     clip.name);
    std::map<size_t, PlaneU8> mattes;
    std::chrono::duration<double, std::milli> slowest{};
    Clock::time_point due;
    for (size_t index = 0; index < frames.size(); ++index) {
        std::this_thread::sleep_until(due);
        element.push(frames[index], std::chrono::duration<double>(kPeriod).count());
        const Frame matte = element.pullAnswer();
        if (index > 0)
            slowest = std::max<decltype(slowest)>(slowest, Clock::now() - due);
        due = (index == 0 ? Clock::now() : due) + kPeriod;
        if (clip.hasTruth() && clip.hasMask(index))
            mattes[index] = matte.luma();
    }
    std::fprintf(stderr, "%s: the slowest frame after the first took %.1f ms\n", clip.name.c_str(),
                 slowest.count());
    ClipScorer scorer;
    for (const auto &[index, matte] : mattes)
        scorer.add(matte, clip.mask(index));
    return scorer;
}

void scoreFirstFrames(const Command &command)
{
    std::vector<Scores> all;
    for (const Clip &clip : command.clips) {
        const std::optional<Frame> frame = VideoReader(clip).next();
        if (!frame || !clip.hasTruth())
            throw std::runtime_error(clip.name + " has no masks for --first-frame");
        Pipeline element(kPushedFrames + command.element(clip) +
                             " output=mask ! video/x-raw,format=GRAY8",
                         clip.name);
        const PlaneU8 matte = element.process(*frame).luma();
        // The scores leave out a clip's first and last frames.
        ClipScorer scorer;
        for (int copy = 0; copy < 3; ++copy)
            scorer.add(matte, clip.mask(0));
        printRow(clip.name, all.emplace_back(scorer.scores()));
    }
    printRow("mean", meanOf(all));
}

void scoreClips(const Command &command, const Options &options)
{
    std::vector<Scores> all;
    for (const Clip &clip : command.clips) {
        const ClipScorer scorer =
            options.live ? playLive(command, clip) : playOnce(command, clip, options);
        if (clip.hasTruth())
            printRow(clip.name, all.emplace_back(scorer.scores()));
        else
            std::printf("%-24s no ground truth\n", clip.name.c_str());
    }
    if (all.size() > 1)
        printRow("mean", meanOf(all));
}

/// As DAVIS 2017 does: each object is scored by itself, and all objects count equally in the mean.
void scoreObjects(const Command &command)
{
    std::vector<Scores> all;
    for (const Clip &clip : command.clips) {
        if (!clip.hasTruth())
            throw std::runtime_error(clip.name + " has no masks for --labels");
        const std::vector<uint8_t> objects = labelsIn(clip.labels(0));
        Pipeline element(kPushedFrames + command.element(clip) + " output=labels max-subjects=" +
                             std::to_string(std::clamp<size_t>(objects.size(), 1, kMaxSubjects)),
                         clip.name);
        std::vector<ClipScorer> scorers(objects.size());
        ProgressBar progress(command.labelOf(clip), clip.masks.size());
        VideoReader reader(clip);
        std::vector<uint8_t> numbers;
        for (size_t index = 0; const std::optional<Frame> frame = reader.next(); ++index) {
            const PlaneU8 found = element.process(*frame).luma();
            const PlaneU8 truth = clip.labels(index);
            if (numbers.empty() &&
                labelsIn(found).size() >= std::min<size_t>(objects.size(), kMaxSubjects))
                numbers = matchLabels(truth, objects, found);
            const PlaneU8 full(truth.size(), 255);
            for (size_t i = 0; i < objects.size(); ++i)
                scorers[i].add(alphaOfLabel(full, found, numbers.empty() ? i + 1 : numbers[i]),
                               alphaOfLabel(full, truth, objects[i]));
            progress.advance();
        }
        for (size_t i = 0; i < objects.size(); ++i)
            printRow(clip.name + ", " + std::to_string(objects[i]),
                     all.emplace_back(scorers[i].scores()));
    }
    printRow("mean", meanOf(all));
}

void playPingPong(const Command &command, const Clip &clip, const Options &options)
{
    const int minutes = options.driftMinutes;
    const std::vector<Frame> frames = readFrames(clip);
    if (frames.size() < 2)
        throw std::runtime_error(clip.name + " is too short to play forwards and backwards");
    std::vector<PlaneU8> truths(frames.size());
    for (size_t i = 0; i < frames.size(); ++i)
        truths[i] = truthOf(clip, i);
    const auto perMinute =
        static_cast<size_t>(std::lround(kSecondsPerMinute / frames[0].seconds()));
    const size_t period = 2 * (frames.size() - 1);

    Run run(command, clip, minutes * perMinute, options.maskEvery);
    std::vector<Scores> all;
    for (int minute = 0; minute < minutes; ++minute) {
        const std::string label = clip.name + ", minute " + std::to_string(minute + 1);
        ClipScorer scorer;
        {
            ProgressBar progress(label, perMinute);
            for (size_t i = minute * perMinute; i < (minute + 1) * perMinute; ++i) {
                const size_t frame = std::min(i % period, period - i % period);
                run.step(frames[frame], truths[frame], scorer);
                progress.advance();
            }
        }
        if (clip.hasTruth())
            printRow(label, all.emplace_back(scorer.scores()));
    }
    run.writeSheet(options.sheets);
    if (!all.empty())
        std::printf("%-24s %+6.3f %+6.3f\n", "last minus first", all.back().j - all.front().j,
                    all.back().f - all.front().f);
}

void evaluate(const Command &command, const Options &options)
{
    if (options.driftMinutes < 0)
        throw std::runtime_error("--drift cannot be negative");
    if (options.maskEvery < 0)
        throw std::runtime_error("--mask-every cannot be negative");
    if (options.labels && (options.sheets || options.driftMinutes > 0 || options.maskEvery > 0))
        throw std::runtime_error("--labels cannot be used with --sheets, --drift or --mask-every");
    const bool isPlain =
        !options.labels && !options.sheets && options.driftMinutes + options.maskEvery == 0;
    if ((options.live || options.firstFrame) && (!isPlain || options.live == options.firstFrame))
        throw std::runtime_error("--live and --first-frame cannot be used with each other, or with "
                                 "--labels, --sheets, --drift or --mask-every");
    if (options.sheets)
        std::filesystem::create_directories(options.sheets);
    BufferPool pool;
    const BufferPool::Scope scope(pool);
    printHeading();
    if (options.labels)
        return scoreObjects(command);
    if (options.firstFrame)
        return scoreFirstFrames(command);
    if (options.driftMinutes == 0)
        return scoreClips(command, options);
    for (const Clip &clip : command.clips)
        playPingPong(command, clip, options);
}

} // namespace
} // namespace mrf::bench

int main(int /*argc*/, char **argv)
{
    g_autofree char *sheets = nullptr;
    int driftMinutes = 0;
    int maskEvery = 0;
    gboolean labels = FALSE;
    gboolean live = FALSE;
    gboolean firstFrame = FALSE;
    const std::array<GOptionEntry, 7> options{
        {{"sheets", 's', 0, G_OPTION_ARG_FILENAME, &sheets, "Write contact sheets here", "FOLDER"},
         {"drift", 'd', 0, G_OPTION_ARG_INT, &driftMinutes,
          "Loop each clip forwards and backwards, and score each minute", "MINUTES"},
         {"mask-every", 0, 0, G_OPTION_ARG_INT, &maskEvery,
          "Send the ground-truth mask to mask_sink once in this many frames", "FRAMES"},
         {"labels", 0, 0, G_OPTION_ARG_NONE, &labels, "Track and score each label as a subject",
          nullptr},
         {"live", 0, 0, G_OPTION_ARG_NONE, &live,
          "Play each clip as a live source at 30 frames a second", nullptr},
         {"first-frame", 0, 0, G_OPTION_ARG_NONE, &firstFrame, "Score only the first frame",
          nullptr},
         {}}};
    return mrf::bench::runCommand(
        argv, "Runs mrfpropagate over clips and scores its mattes against the ground truth.",
        options.data(), [&](const auto &command) {
            mrf::bench::evaluate(command, {sheets, driftMinutes, maskEvery, labels != FALSE,
                                           live != FALSE, firstFrame != FALSE});
        });
}
