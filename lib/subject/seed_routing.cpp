// SPDX-License-Identifier: MIT

#include "subject/seed_routing.h"

#include <map>

namespace mrf {
namespace {

/// Segments a candidate, and returns whether it has become a subject.
bool tryCandidate(Subjects &subjects, const Image3U8 &working, AutoSeeder::Candidate candidate)
{
    GrabCutInitializer initializer(working, std::move(candidate.prior));
    if (initializer.segmentation().labels.empty())
        return false;
    const std::optional<size_t> index =
        subjectOfCandidate(subjects, initializer.segmentation(), candidate.acceptDistractor);
    if (!index)
        return false;
    subjects[*index].adopt(std::move(initializer), candidate.refine);
    subjects[*index].autoSeeder().accept();
    return true;
}

} // namespace

std::optional<size_t> namedSubject(const Subjects &subjects, int number)
{
    if (subjects.size() == 1 || number < 1 || number > std::ssize(subjects))
        return std::nullopt;
    return number - 1;
}

void applyBoxAndStrokes(Subjects &subjects, const SeedInput &seed, const WorkingFrame &working,
                        std::optional<size_t> boxed)
{
    std::map<size_t, PlaneF> edits; // each subject's strokes
    if (boxed)
        edits[*boxed] = {};
    for (const int number : seed.strokeSubjects()) {
        PlaneF strokes = seed.strokesOn(working.size(), working.factor, number);
        const size_t nearest = boxed ? *boxed : subjectOfStrokes(subjects, strokes);
        PlaneF &all = edits[namedSubject(subjects, number).value_or(nearest)];
        all = all.empty() ? std::move(strokes) : clampAbs(std::move(all) + strokes * 2.0F, 1.0F);
    }
    for (const auto &[index, strokes] : edits) {
        Subject &subject = subjects[index];
        const PlaneF before =
            subjects.size() > 1 ? maskOf(subject.segmentation(), working.size()) : PlaneF();
        if (index == boxed)
            subject.initFromPrior(
                working.image, priorFromBox(working.image, downscaledBox(seed.box, working.factor)),
                strokes);
        else
            subject.applyStrokes(working.image, strokes);
        // What the user gives to one subject is taken from the others.
        for (Subject &other : subjects)
            if (&other != &subject && other.inView())
                other.yield(working.image,
                            maskOf(subject.segmentation(), working.size()) * (1.0F - before));
    }
}

void applyProposals(Subjects &subjects, const SeedInput &seed, const WorkingFrame &working)
{
    // One subject's detectors search for all that are not in view, until they find nobody more.
    AutoSeeder::Scene scene{.guide = seed.guide, .several = subjects.size() > 1};
    for (Subject &subject : subjects) {
        if (subject.isExact())
            continue;
        const bool searches = scene.maySearch && !subject.inView();
        std::optional<PlaneF> others; // most frames do not need it
        scene.others = [&]() -> const PlaneF & {
            if (!others)
                others = maskOfOthers(subjects, subject, working.size());
            return *others;
        };
        scene.othersInView = static_cast<int>(std::ranges::count_if(subjects, &Subject::inView)) -
                             int{subject.inView()};
        auto [candidates, guide, notAPerson, map] = subject.autoSeeder().update(
            working, seed, subject.state(), subject.segmentation(), scene);
        if (!map.empty())
            scene.guide = std::move(map);
        scene.mayRunModel = false;
        if (notAPerson)
            subject.withdraw(working.image);
        if (!guide.empty())
            subject.guide(working.image, guide);
        bool found = false;
        for (size_t i = 0; i < candidates.size() && !found; ++i) {
            found = tryCandidate(subjects, working.image, std::move(candidates[i]));
            if (!found)
                subject.autoSeeder().reject();
        }
        scene.maySearch = scene.maySearch && (!searches || found);
    }
}

} // namespace mrf
