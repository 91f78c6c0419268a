// SPDX-License-Identifier: MIT

#include "subject/subject_guide.h"

#include "detect/probability_map.h"

namespace mrf {
namespace {

// Allows for rounding in sums of frame times.
constexpr float kTimeSlack = 1e-3F;
// A subject in which the model has seen nobody for this long was a wrong guess. The second is for
// one that the propagator has found again, of whom only an arm may have come back so far.
constexpr float kWithdrawSeconds = 1.3F;
constexpr float kReturnSeconds = 0.15F;
// One that has less than this fraction of its recent area may be the shadow of somebody who has
// left. The model then runs this much more often, and one miss is enough.
constexpr float kRemnantFraction = 0.35F;
constexpr float kRemnantInterval = 0.4F;
constexpr float kAreaMemorySeconds = 4;

} // namespace

void SubjectGuide::observe(const Subject &subject, const WorkingFrame &frame, float area,
                           bool isFollowed)
{
    filter_.pass(frame.seconds);
    sinceRequest_ += frame.seconds;
    sinceMiss_ += frame.seconds;
    if (isFollowed)
        schedule_.observe(subject.segmentation(), frame.size(), frame.seconds);
    recentArea_ = std::max(recentArea_ * std::exp(-frame.seconds / kAreaMemorySeconds), area);
    const bool isPredicted = subject.segmentation().source != LabelSource::Solved;
    expectsPredicted_ = std::exchange(wasPredicted_, isPredicted) && !isPredicted;
    isRemnant_ = area < kRemnantFraction * recentArea_;
    if (!subject.inView()) {
        misses_ = 0;
        returned_ = true;
    }
}

bool SubjectGuide::isDue(float interval) const
{
    // The model waits a frame for one that has time to spare.
    return !expectsPredicted_ &&
           sinceRequest_ + kTimeSlack >=
               interval * (isRemnant_ ? kRemnantInterval : schedule_.intervalScale());
}

void SubjectGuide::requested()
{
    sinceRequest_ = 0;
    schedule_.started();
}

void SubjectGuide::startAnew()
{
    *this = {};
    sinceRequest_ = 0;
    returned_ = false;
}

SubjectGuide::Verdict SubjectGuide::apply(Subject &subject, const WorkingFrame &frame,
                                          PlaneF probability, const PlaneF &others, bool onePerson)
{
    const PlaneF mask = maskOf(subject.segmentation(), frame.size());
    probability = withoutOthers(std::move(probability), others, mask);
    const PlaneF guide =
        onePerson ? filter_.onePerson(probability, mask) : filter_(probability, mask);
    if (!guide.empty()) {
        misses_ = 0;
        returned_ = false;
        subject.guide(frame.image, guide,
                      onePerson ? GuideSource::PersonModel : GuideSource::Other);
        return Verdict::Keep;
    }
    if (misses_++ == 0)
        sinceMiss_ = 0;
    if (sinceMiss_ > (returned_ ? kReturnSeconds : kWithdrawSeconds))
        return Verdict::Wrong;
    return isRemnant_ && !returned_ ? Verdict::Gone : Verdict::Keep;
}

} // namespace mrf
