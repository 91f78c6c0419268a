// SPDX-License-Identifier: MIT

// Fits the adaptive method's weights by on-policy logistic regression with data aggregation,
// cross-validates them, and ablates each cue. The examples come from the tracker's own runs, so
// the weights allow for the errors in its earlier output.

#include <atomic>
#include <deque>
#include <future>
#include <iostream>
#include <set>

#include <gst/gst.h>

#include "propagate/adaptive/subject_track.h"
#include "regression.h"
#include "trial.h"

namespace mrf::bench {
namespace {

constexpr const char *kUsage = R"(usage: fit weights|cross-validate|ablate CLIPS...

  weights         print a new lib/propagate/adaptive/weights.cpp
  cross-validate  fit on alternate clips and score the others, both ways round
  ablate          score the clips without each cue in turn, with the others fitted again

Each CLIPS is a folder of clips with a mask for every frame.
)";

constexpr unsigned kRounds = 6;
// New weights change the examples, so each round's update is damped, and uses the examples of the
// last few rounds.
constexpr float kDamping = 0.5F;
constexpr size_t kRoundsKept = 3;

using Clips = std::vector<Clip>;

/// Calls work(index) for every clip, on all cores.
template <typename Work>
auto forEachClip(const Clips &clips, Work work)
{
    std::vector<decltype(work(0))> results(clips.size());
    std::atomic<size_t> next = 0;
    std::vector<std::future<void>> workers(std::max(std::thread::hardware_concurrency(), 1U));
    for (auto &worker : workers)
        worker = std::async(std::launch::async, [&] {
            for (size_t i = next++; i < clips.size(); i = next++)
                results[i] = work(i);
        });
    for (auto &worker : workers)
        worker.get();
    return results;
}

/// The examples of the last few rounds.
class SampleBuffer {
public:
    void collect(const Clips &clips, const Weights &weights)
    {
        std::cerr << "round " << ++rounds_ << '\n';
        for (Examples &examples : forEachClip(clips, [&](size_t i) {
                 return collectExamples(clips[i], weights, rounds_ + static_cast<unsigned>(i));
             }))
            runs_.push_back(std::move(examples));
        while (runs_.size() > kRoundsKept * clips.size())
            runs_.pop_front();
    }

    Examples merged() const
    {
        Examples all;
        for (const Examples &run : runs_) {
            all.resize(std::max(all.size(), run.size()));
            for (size_t sum = 0; sum < run.size(); ++sum)
                all[sum].append(run[sum]);
        }
        return all;
    }

private:
    unsigned rounds_ = 0;
    std::deque<Examples> runs_;
};

Weights fit(const Clips &clips)
{
    // A term that is new starts at zero, and the weight of one that has gone is dropped.
    Weights weights;
    for (const std::string &term : SubjectTrack::terms())
        weights[term] = fittedWeights().contains(term) ? fittedWeights().at(term) : 0;
    SampleBuffer buffer;
    for (unsigned round = 0; round < kRounds; ++round) {
        buffer.collect(clips, weights);
        Weights next = weights;
        for (const ExampleSet &set : buffer.merged()) {
            const Weights best = regress(set, weights);
            for (const std::string &name : set.names)
                next[name] = std::lerp(weights[name], best.at(name), kDamping);
        }
        weights = std::move(next);
    }
    return weights;
}

void printSource(const Weights &weights)
{
    std::cout << "// SPDX-License-Identifier: MIT\n"
                 "// Written by the program in tests/train.\n\n"
                 "#include \"propagate/adaptive/cues/unary_accumulator.h\"\n\n"
                 "namespace mrf {\n\n"
                 "const Weights &fittedWeights()\n{\n"
                 "    // clang-format off\n"
                 "    static const Weights weights{\n";
    for (const auto &[name, weight] : weights)
        std::printf("        {\"%s\", %.3fF},\n", name.c_str(), weight);
    std::cout << "    };\n    // clang-format on\n    return weights;\n}\n\n} // namespace mrf\n";
}

/// Prints a line for each folder and label. `weightsFor` gives a clip one set for each label.
template <typename WeightsFor>
void printScores(const std::vector<char *> &folders, const std::vector<std::string> &labels,
                 Speed speed, WeightsFor weightsFor)
{
    size_t before = 0;
    for (const char *folder : folders) {
        const Clips clips = listClips(folder);
        const auto scores = forEachClip(
            clips, [&](size_t i) { return scoreWeights(clips[i], weightsFor(before + i), speed); });
        before += clips.size();
        std::printf("%s\n", folder);
        for (size_t label = 0; label < labels.size(); ++label) {
            std::vector<Scores> column(scores.size());
            std::ranges::transform(scores, column.begin(), [&](auto &row) { return row[label]; });
            const Scores mean = meanOf(column);
            std::printf("  %-24s J %.3f  F %.3f  flicker %.2f\n", labels[label].c_str(), mean.j,
                        mean.f, mean.flicker);
        }
    }
}

void crossValidate(const std::vector<char *> &folders, const Clips &clips)
{
    std::array<Clips, 2> folds;
    for (size_t i = 0; i < clips.size(); ++i)
        folds[i % 2].push_back(clips[i]);
    if (folds[1].empty())
        throw std::runtime_error("cross-validation needs at least two clips");
    const std::array fitted{fit(folds[0]), fit(folds[1])};
    const auto otherFold = [&](size_t i) { return std::span(&fitted[1 - i % 2], 1); };
    printScores(folders, {"held out, balanced"}, Speed::Balanced, otherFold);
    printScores(folders, {"held out, best"}, Speed::Best, otherFold);
}

void ablate(const std::vector<char *> &folders, const Clips &clips)
{
    SampleBuffer buffer;
    for (size_t round = 0; round < kRoundsKept; ++round)
        buffer.collect(clips, fittedWeights());
    const Examples examples = buffer.merged();

    std::set<std::string> cues{""};
    for (const auto &[name, weight] : fittedWeights())
        cues.insert(cueOf(name));
    cues.erase("refiner"); // the default preset does not run it
    std::vector<std::string> labels;
    std::vector<Weights> candidates;
    for (const std::string &cue : cues) {
        labels.push_back(cue.empty() ? "all" : "without " + cue);
        candidates.push_back(fittedWeights());
        for (const ExampleSet &set : examples)
            candidates.back() = regress(set, candidates.back(), cue);
    }
    printScores(folders, labels, Speed::Balanced,
                [&](size_t /*clip*/) { return std::span(candidates); });
}

int run(const std::string &task, const std::vector<char *> &folders)
{
    if (folders.empty() || (task != "weights" && task != "cross-validate" && task != "ablate")) {
        std::cerr << kUsage;
        return EXIT_FAILURE;
    }
    gst_init(nullptr, nullptr);
    Clips clips;
    for (const char *folder : folders)
        std::ranges::move(listClips(folder), std::back_inserter(clips));
    if (task == "weights")
        printSource(fit(clips));
    else if (task == "cross-validate")
        crossValidate(folders, clips);
    else
        ablate(folders, clips);
    return EXIT_SUCCESS;
}

} // namespace
} // namespace mrf::bench

int main(int count, char **arguments)
{
    try {
        return mrf::bench::run(count > 1 ? arguments[1] : "",
                               {arguments + std::min(count, 2), arguments + count});
    } catch (const std::exception &error) {
        std::cerr << "fit: " << error.what() << '\n';
        return EXIT_FAILURE;
    }
}
