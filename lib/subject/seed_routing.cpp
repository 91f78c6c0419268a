// SPDX-License-Identifier: MIT

#include "subject/seed_routing.h"

#include <map>

#include "image/label_mask.h"

namespace mrf {
namespace {

/// One subject's strokes.
struct Strokes {
    PlaneF painted; // as SeedQueue::strokesOn returns it, with the points as dots
    std::vector<ObjectPrompt::Click> clicks;
    bool onlyPoints = true;
};

/// Each subject's strokes. Those that name no subject go to `boxed`, if there is one.
std::map<size_t, Strokes> routeStrokes(const Subjects &subjects, const SeedQueue &seeds,
                                       const WorkingFrame &working, std::optional<size_t> boxed)
{
    std::map<size_t, Strokes> routed;
    for (const int number : seeds.strokeSubjects()) {
        PlaneF strokes = seeds.strokesOn(working.size(), working.factor, number);
        const size_t nearest = boxed ? *boxed : subjectOfStrokes(subjects, strokes);
        auto &[all, clicks, onlyPoints] = routed[namedSubject(subjects, number).value_or(nearest)];
        all = all.empty() ? std::move(strokes) : clampAbs(std::move(all) + strokes * 2.0F, 1.0F);
        for (const SeedInput &mark : seeds.marks)
            onlyPoints &= mark.subject != number || !mark.hasStrokes();
        for (const Stroke &stroke : seeds.strokes) {
            const Point at = stroke.from / static_cast<float>(working.factor);
            onlyPoints &= stroke.number != number || stroke.isPoint;
            if (stroke.number == number && stroke.isPoint && at.x >= 0 && at.y >= 0 &&
                at.x < static_cast<float>(all.width()) && at.y < static_cast<float>(all.height()))
                clicks.push_back({at, stroke.subject});
        }
    }
    return routed;
}

/// Garbage is a stroke on the background. Either may be absent.
PlaneF withGarbage(const PlaneF &strokes, const WorkingFrame &working)
{
    if (!working.garbage)
        return strokes;
    return strokes.empty() ? 0.0F - *working.garbage
                           : clampAbs(strokes - *working.garbage * 2.0F, 1.0F);
}

} // namespace

std::optional<size_t> namedSubject(const Subjects &subjects, int number)
{
    if (subjects.size() == 1 || number < 1 || number > std::ssize(subjects))
        return std::nullopt;
    return number - 1;
}

bool replacesAll(const Subjects &subjects, const SeedQueue &seeds)
{
    return std::ranges::any_of(seeds.marks, [&](const SeedInput &mark) {
        return !mark.mask.empty() && !namedSubject(subjects, mark.subject);
    });
}

std::vector<StartMask> routeMasks(const Subjects &subjects, const SeedQueue &seeds, Size frame)
{
    std::vector<StartMask> masks(subjects.size());
    for (const SeedInput &mark : seeds.marks) {
        const std::optional<size_t> named = namedSubject(subjects, mark.subject);
        const bool labelled = !mark.labels.empty() && subjects.size() > 1 && !named;
        for (size_t i = 0; i < subjects.size() && !mark.mask.empty(); ++i) {
            const auto number = static_cast<uint8_t>(i + 1);
            if (labelled ? hasLabel(mark.labels, number) : i == named.value_or(0))
                masks[i] = {
                    resize(labelled ? alphaOfLabel(mark.mask, mark.labels, number) : mark.mask,
                           frame),
                    true, mark.mask.width() >= frame.width};
            else if (!named && subjects[i].state() != TrackingState::Unseeded)
                masks[i] = {PlaneU8(frame, 0), true};
        }
    }
    return masks;
}

void editSubject(Subjects &subjects, size_t index, const WorkingFrame &working,
                 const std::function<void(Subject &)> &change)
{
    Subject &subject = subjects[index];
    const PlaneF before =
        subjects.size() > 1 ? maskOf(subject.segmentation(), working.size()) : PlaneF();
    change(subject);
    subject.setMarked();
    for (Subject &other : subjects)
        if (&other != &subject && other.inView())
            other.yield(working.image,
                        maskOf(subject.segmentation(), working.size()) * (1.0F - before));
}

void applyBoxesAndStrokes(Subjects &subjects, const SeedQueue &seeds, const WorkingFrame &working,
                          const Prompter &prompter, KnownBackground &background)
{
    std::vector<const SeedInput *> boxes;
    for (const SeedInput &mark : seeds.marks) {
        // With one subject, each mask or box replaces the last, whatever it names.
        if (subjects.size() == 1 && mark.restarts())
            boxes.clear();
        if (!mark.box.empty())
            boxes.push_back(&mark);
    }
    std::optional<size_t> boxed;
    SubjectSet hasItsStrokes;
    for (const SeedInput *mark : boxes) {
        const Box box = downscaledBox(mark->box, working.factor);
        const size_t index =
            namedSubject(subjects, mark->subject).value_or(subjectOfBox(subjects, box));
        // Strokes that name no subject go with the last box.
        const size_t unnamed = mark == boxes.back() ? index : subjects.size();
        const Strokes strokes = std::move(routeStrokes(subjects, seeds, working, unnamed)[index]);
        editSubject(subjects, index, working, [&](Subject &subject) {
            if (!prompter(index, {box, strokes.clicks}))
                subject.initFromPrior(working.image, background.priorFromBox(working, box),
                                      withGarbage(strokes.painted, working));
            else if (!strokes.onlyPoints)
                subject.applyStrokes(working.image, strokes.painted);
        });
        hasItsStrokes.set(index);
        boxed = index;
    }
    for (const auto &entry : routeStrokes(subjects, seeds, working, boxed)) {
        if (hasItsStrokes[entry.first])
            continue;
        editSubject(subjects, entry.first, working, [&](Subject &subject) {
            const Strokes &strokes = entry.second;
            ObjectPrompt prompt{.clicks = strokes.clicks};
            if (subject.inView() && !strokes.clicks.empty())
                prompt.before = maskOf(subject.segmentation(), working.size());
            if (!prompter(entry.first, std::move(prompt)) || !strokes.onlyPoints)
                subject.applyStrokes(working.image, strokes.painted);
        });
    }
}

} // namespace mrf
