// SPDX-License-Identifier: MIT

// The paper's plot: a panel for each clip, and a point for each frame and method.

#include <cstdio>
#include <fstream>

#include "geodesic.h"
#include "image/arithmetic.h"
#include "image/downscale.h"
#include "reports.h"
#include "support/scores.h"
#include "tracker.h"

namespace mrf::bench {
namespace {

constexpr const char *kPlotFile = "precision-recall.svg";
constexpr size_t kPanelsAcross = 3;
// In SVG units.
constexpr size_t kPanel = 300;
constexpr double kAxis = 220;
constexpr size_t kMargin = 55;

ClipScorer scoreTracker(const Clip &clip, MethodKind method)
{
    Settings settings;
    settings.method = method;
    Tracker tracker;
    tracker.configure(settings);
    SeedInput seed{.mask = clip.mask(0)};
    ClipScorer scorer;
    for (VideoReader reader(clip); const std::optional<Frame> frame = reader.next();)
        scorer.add(tracker.process(frame->view(), frame->seconds(), std::exchange(seed, {})).alpha,
                   clip.mask(scorer.frames().size()));
    return scorer;
}

ClipScorer scoreGeodesic(const Clip &clip)
{
    const WorkingClip working(clip);
    Geodesic geodesic(working.pictures[0], working.subject(0));
    ClipScorer scorer;
    scorer.add(clip.mask(0), clip.mask(0));
    for (size_t frame = 1; frame < working.pictures.size(); ++frame) {
        const PlaneU8 truth = clip.mask(frame);
        scorer.add(resize(toBytes(geodesic.follow(working.pictures[frame]) * 255.0F), truth.size()),
                   truth);
    }
    return scorer;
}

struct Method {
    const char *name;
    const char *colour;
    ClipScorer (*score)(const Clip &);
};

constexpr std::array kMethods{
    Method{"classic", "#d55e00",
           [](const Clip &clip) { return scoreTracker(clip, MethodKind::Classic); }},
    Method{"adaptive", "#0072b2",
           [](const Clip &clip) { return scoreTracker(clip, MethodKind::Adaptive); }},
    Method{"geodesic", "#009e73", scoreGeodesic},
};

class Plot {
public:
    explicit Plot(size_t panels) : out_(kPlotFile)
    {
        const size_t rows = (panels + kPanelsAcross - 1) / kPanelsAcross;
        out_ << "<svg xmlns='http://www.w3.org/2000/svg' width='" << kPanelsAcross * kPanel
             << "' height='" << rows * kPanel + kMargin / 2
             << "' font-family='sans-serif' font-size='12' text-anchor='middle'>\n"
             << "<rect width='100%' height='100%' fill='white'/>\n<g>\n";
        for (size_t i = 0; i < kMethods.size(); ++i)
            out_ << "<text y='20' x='" << kPanel + (2 * i + 1) * kPanel / 6 << "' fill='"
                 << kMethods[i].colour << "'>&#9679; " << kMethods[i].name << "</text>\n";
        check();
    }

    void startPanel(const std::string &title)
    {
        out_ << "</g>\n<g transform='translate(" << panels_ % kPanelsAcross * kPanel + kMargin
             << ' ' << panels_ / kPanelsAcross * kPanel + kMargin << ")'>\n";
        ++panels_;
        for (const double tick : {0.0, 0.25, 0.5, 0.75, 1.0}) {
            const double at = tick * kAxis;
            out_ << "<path stroke='#ddd' d='M" << at << " 0v" << kAxis << "M0 " << at << 'h'
                 << kAxis << "'/>\n";
            write(at, kAxis + 16, tick);
            write(-18, kAxis - at + 4, tick);
        }
        g_autofree char *escaped = g_markup_escape_text(title.c_str(), -1);
        write(kAxis / 2, -8, escaped);
        write(kAxis / 2, kAxis + 32, "recall");
        out_ << "<g transform='rotate(-90)'>";
        write(-kAxis / 2, -38, "precision");
        out_ << "</g>\n";
    }

    /// A dot for each scored frame that has a precision, and a ring for the clip as a whole.
    void add(const ClipScorer &scorer, const char *colour)
    {
        const auto mark = [&](const Scores &scores, const char *style) {
            out_ << "<circle cx='" << scores.recall * kAxis << "' cy='"
                 << (1 - scores.precision) * kAxis << "' " << style << "='" << colour << "'/>\n";
        };
        const std::span frames = scorer.frames();
        for (size_t i = 1; i + 1 < frames.size(); ++i)
            if (frames[i].truePositives + frames[i].falsePositives > 0)
                mark(summarise(frames.subspan(i, 1)), "r='2' opacity='0.55' fill");
        mark(scorer.scores(), "r='6' fill='none' stroke-width='2' stroke");
    }

    void finish()
    {
        out_ << "</g>\n</svg>\n" << std::flush;
        check();
    }

private:
    template <typename Text>
    void write(double x, double y, Text text)
    {
        out_ << "<text x='" << x << "' y='" << y << "'>" << text << "</text>\n";
    }

    void check() const
    {
        if (!out_)
            throw std::runtime_error(std::string("cannot write ") + kPlotFile);
    }

    std::ofstream out_;
    size_t panels_ = 0;
};

void print(const Scores &scores)
{
    std::printf(" | %8.3f %9.3f %6.3f", scores.j, scores.precision, scores.recall);
}

} // namespace

void reportPrecisionRecall(const Clips &clips)
{
    Plot plot(clips.size());
    std::printf("%-18s", "J of");
    for (const Method &method : kMethods)
        std::printf(" | %8s precision recall", method.name);

    std::array<std::vector<Scores>, kMethods.size()> all;
    for (const Clip &clip : clips) {
        std::printf("\n%-18s", clip.name.c_str());
        plot.startPanel(clip.name);
        for (size_t i = 0; i < kMethods.size(); ++i) {
            const ClipScorer scorer = kMethods[i].score(clip);
            plot.add(scorer, kMethods[i].colour);
            print(all[i].emplace_back(scorer.scores()));
        }
    }
    std::printf("\n%-18s", "mean");
    for (const std::vector<Scores> &scores : all)
        print(meanOf(scores));
    plot.finish();
    std::printf("\nWrote %s\n", kPlotFile);
}

} // namespace mrf::bench
