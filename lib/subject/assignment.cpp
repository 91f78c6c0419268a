// SPDX-License-Identifier: MIT

#include "subject/assignment.h"

#include "image/connected_components.h"

namespace mrf {
namespace {

constexpr float kMinBoxIou = 0.3F;
// While a number is free, a candidate must be this similar to a lost subject to take its number.
constexpr float kMinReturnSimilarity = 0.72F;

/// The position of the subject in view with the highest score, or 0.
template <typename Score>
size_t bestInView(const Subjects &subjects, Score score)
{
    const auto best = std::ranges::max_element(subjects, {}, [&](const Subject &subject) {
        return subject.inView() ? score(subject) : -INFINITY;
    });
    return best - subjects.begin();
}

/// Of each subject from a box, in working pixels: 0 if their boxes touch.
float distanceOf(const Subject &subject, const Box &box)
{
    const Box own = boxOf(subject.segmentation());
    const Box gap = own.within(box);
    return std::hypot(static_cast<float>(std::min(gap.width(), 0)),
                      static_cast<float>(std::min(gap.height(), 0)));
}

} // namespace

size_t subjectOfBox(const Subjects &subjects, const Box &box)
{
    const auto iou = [&](const Subject &subject) {
        return iouOf(boxOf(subject.segmentation()), box);
    };
    if (const size_t best = bestInView(subjects, iou); iou(subjects[best]) > kMinBoxIou)
        return best;
    for (const TrackingState state : {TrackingState::Unseeded, TrackingState::Lost})
        if (const auto free = std::ranges::find(subjects, state, &Subject::state);
            free != subjects.end())
            return free - subjects.begin();
    return bestInView(
        subjects, [&](const Subject &subject) { return iou(subject) - distanceOf(subject, box); });
}

size_t subjectOfStrokes(const Subjects &subjects, const PlaneF &strokes)
{
    if (subjects.size() == 1)
        return 0;
    const PlaneF painted = strokes * strokes;
    const Box box = boundingBox(painted);
    return bestInView(subjects, [&](const Subject &subject) {
        return dot(maskOf(subject.segmentation(), painted.size()), painted) -
               distanceOf(subject, box);
    });
}

std::optional<size_t> subjectOfCandidate(const Subjects &subjects, const Segmentation &candidate,
                                         SubjectSet givenUp)
{
    std::optional<size_t> free;
    std::optional<size_t> likeliest;
    Reidentification best{ReidResult::Distractor, -1};
    for (size_t i = 0; i < subjects.size(); ++i) {
        if (subjects[i].inView())
            continue;
        const std::optional<Reidentification> found = subjects[i].reidentify(candidate);
        if (!found) {
            free = free.value_or(i);
        } else if (found->similarity > best.similarity &&
                   (found->result != ReidResult::Distractor || givenUp[i])) {
            best = *found;
            likeliest = i;
        }
    }
    if (best.result == ReidResult::Background)
        return std::nullopt;
    if (free)
        return best.similarity > kMinReturnSimilarity ? likeliest : free;
    return likeliest;
}

PlaneF maskOfSubjects(const Subjects &subjects, const Subject *except, Size working)
{
    PlaneF others;
    for (const Subject &subject : subjects) {
        if (&subject == except || !subject.inView())
            continue;
        PlaneF mask = maskOf(subject.segmentation(), working);
        others = others.empty() ? std::move(mask) : max(std::move(others), mask);
    }
    return others;
}

} // namespace mrf
