// SPDX-License-Identifier: MIT

#include "cut/analysis.h"

#include <map>
#include <set>

#include "cut/box_refinement.h"
#include "cut/keyframe.h"
#include "cut/progress.h"
#include "image/samples.h"

namespace mrf::tools::cut {
namespace {

// A redaction of --person hides everybody.
constexpr int kRedactedPeople = 8;
// The frames after a subject is found, in which its mask settles.
constexpr int kSettlingFrames = 8;
constexpr float kLegSeconds = 1;

struct Keyframe {
    Marks marks;
    std::optional<SeedInput> seed;
    std::map<int, PlaneF> arrivals; // the coverage that the pass in each direction has come with
};

using Keyframes = std::map<int, Keyframe>;

bool isPerson(const Mark &mark)
{
    return mark.kind == Mark::Kind::Person;
}

/// The passes over one subject.
class SubjectAnalysis {
public:
    SubjectAnalysis(const Marks &marks, const Proxy &proxy, const Models &models, bool redacts,
                    Spool &spool, Progress &progress);

    Fusion run();

private:
    void sweep(int from, int to);
    PlaneF track(SeedInput seed, int from, int to, int direction, bool fillsGap = false);
    void trackBack(int mark, int end);
    void coverBothWays(int mark, int end, int direction);
    void turnAt(int frame, int to, int direction);

    const Proxy &proxy_;
    const Models &models_;
    bool redacts_;
    Progress &progress_;
    Keyframes keyframes_;
    int anchor_; // the keyframe that says first what the subject is
    int people_ = 0;
    Fusion fusion_;
};

SubjectAnalysis::SubjectAnalysis(const Marks &marks, const Proxy &proxy, const Models &models,
                                 bool redacts, Spool &spool, Progress &progress)
    : proxy_(proxy), models_(models), redacts_(redacts), progress_(progress),
      fusion_(spool, proxy.span(), proxy.workingSize())
{
    std::set<int> people;
    for (const Mark &mark : marks) {
        keyframes_[mark.at.frame].marks.push_back(mark);
        if (isPerson(mark))
            people.insert(mark.subject);
    }
    people_ =
        std::max(static_cast<int>(people.size()), redacts && !people.empty() ? kRedactedPeople : 0);
    anchor_ = std::ranges::max_element(marks, {}, [](const Mark &mark) {
                  const bool isEmpty =
                      mark.kind == Mark::Kind::Mask && sum(toFloats(mark.readMask())) == 0;
                  return std::pair(mark.isStart() && !isEmpty, mark.kind == Mark::Kind::Point);
              })->at.frame;
}

Fusion SubjectAnalysis::run()
{
    const Span span = proxy_.span();
    const int first = keyframes_.begin()->first;
    const int last = keyframes_.rbegin()->first;
    sweep(anchor_, span.last + 1);
    sweep(last, span.first - 1);
    sweep(first, anchor_);
    for (auto before = keyframes_.begin(), after = std::next(before); after != keyframes_.end();
         before = after++)
        fusion_.weigh(
            {before->first, after->first},
            overlapOf(after->second.arrivals.at(1), fusion_.pass(-1).coverage(after->first)),
            overlapOf(before->second.arrivals.at(-1), fusion_.pass(1).coverage(before->first)));
    trackBack(last, span.last);
    trackBack(first, span.first);
    return std::move(fusion_);
}

/// Tracks from each keyframe to the next, starting at one, and ending before `to`.
void SubjectAnalysis::sweep(int from, int to)
{
    const int direction = to > from ? 1 : -1;
    while (from != to) {
        Keyframe &keyframe = keyframes_.at(from);
        if (!keyframe.seed)
            keyframe.seed =
                seedAfterTracking(seedOf(keyframe.marks, proxy_), keyframe.arrivals[direction],
                                  proxy_.image(from), models_);
        if (!keyframe.seed->box.empty() && keyframe.seed->strokes.empty())
            keyframe.seed = {
                .evidence = toBytes(refineBox(keyframe.seed->box, from, proxy_, models_, redacts_) *
                                    255.0F)};
        int next = from + direction;
        while (next != to && !keyframes_.contains(next))
            next += direction;
        PlaneF arrival = track(*keyframe.seed, from, next, direction);
        if (keyframes_.contains(next))
            keyframes_[next].arrivals[direction] = std::move(arrival);
        // The other direction goes on from the person who was found here.
        if (!keyframe.seed->marksSubject() && fusion_.pass(direction)[from].area > 0 &&
            people_ == 1)
            keyframe.seed->evidence = toBytes(fusion_.pass(direction).coverage(from) * 255.0F);
        from = next;
    }
}

/// Stores the frames before `to`, and returns the coverage at `to`, if there is such a frame. A
/// pass that fills a gap ends where it loses the subject.
PlaneF SubjectAnalysis::track(SeedInput seed, int from, int to, int direction, bool fillsGap)
{
    const float period = stepSeconds(proxy_.period());
    std::unique_ptr<Tracker> tracker = models_.tracker(people_, period);
    // An empty mask says that the subject is absent there, and another mark what to look for.
    const bool isAbsent = !seed.mask.empty() && sum(proxy_.coverageOf(seed.mask)) == 0;
    if (isAbsent && from != anchor_) {
        tracker->process(viewOf(proxy_.image(anchor_), {}), period, *keyframes_.at(anchor_).seed);
        seed = {.evidence = std::move(seed.mask), .discontinuity = true};
    }
    for (int frame = from; proxy_.span().contains(frame); frame += direction) {
        const int before = frame == from ? from : frame - direction;
        if (frame != from && proxy_.startsShot(std::max(frame, before)) && people_ > 0) {
            if (fillsGap)
                break;
            tracker = models_.tracker(people_, period);
        }
        const Image3U8 image = proxy_.image(frame);
        const float seconds = stepSeconds(proxy_.seconds(frame) - proxy_.seconds(before));
        const Matte &matte = tracker->process(viewOf(image, {}), seconds, std::exchange(seed, {}));
        PlaneF coverage = proxy_.coverageOf(matte.alpha);
        if (frame == to)
            return coverage;
        if (fillsGap && matte.alpha.empty())
            break;
        fusion_.pass(direction).set(frame, coverage, matte.confidence);
        progress_.advance();
    }
    return {};
}

/// Beyond the outermost mark, only one pass has been. It finds a subject some frames after that
/// comes into view, and the way back covers those.
void SubjectAnalysis::trackBack(int mark, int end)
{
    const int direction = end > mark ? 1 : -1;
    if (mark == end || (!redacts_ && people_ == 0))
        return;
    const Pass &pass = fusion_.pass(direction);
    if (redacts_)
        return coverBothWays(mark, end, direction);
    int gapStart = mark;
    for (int frame = mark + direction; frame != end + direction; frame += direction) {
        if (pass[frame].area > 0 && pass[frame - direction].area == 0) {
            int settled = frame;
            while (settled != end && std::abs(settled - frame) < kSettlingFrames &&
                   pass[settled + direction].area > 0 &&
                   !proxy_.startsShot(std::max(settled, settled + direction)))
                settled += direction;
            turnAt(settled, gapStart, -direction);
            fusion_.crossFade({std::min(frame, settled), std::max(frame, settled)});
        }
        if (pass[frame].area > 0)
            gapStart = frame;
    }
}

/// Goes back in short legs, each from the frame that the first pass is surest of, so that an error
/// on the way back does not last.
void SubjectAnalysis::coverBothWays(int mark, int end, int direction)
{
    const Pass &pass = fusion_.pass(direction);
    const int leg = std::max(static_cast<int>(kLegSeconds / stepSeconds(proxy_.period())), 1);
    int done = mark;
    for (int from = mark; from != end;) {
        int best = from + direction;
        for (int count = 0; count < leg && from != end; ++count) {
            from += direction;
            if (pass[from].confidence >= pass[best].confidence)
                best = from;
        }
        if (pass[best].area > 0)
            turnAt(best, std::exchange(done, best), -direction);
    }
}

/// Starts a pass from the other one's result.
void SubjectAnalysis::turnAt(int frame, int to, int direction)
{
    // A mark that has found nobody is part of the gap.
    if (fusion_.pass(-direction)[to].area == 0)
        to += direction;
    track({.evidence = toBytes(fusion_.pass(-direction).coverage(frame) * 255.0F)}, frame, to,
          direction, !redacts_);
}

} // namespace

std::vector<Marks> bySubject(const Marks &marks)
{
    std::map<int, Marks> subjects;
    for (const Mark &mark : marks) {
        const bool isFound = std::ranges::any_of(marks, [&](const Mark &other) {
            return other.subject == mark.subject && isPerson(other);
        });
        subjects[isFound ? 0 : mark.subject].push_back(mark);
    }
    std::vector<Marks> all;
    all.reserve(subjects.size());
    for (auto &[number, own] : subjects)
        all.push_back(std::move(own));
    return all;
}

std::vector<Fusion> trackSubjects(const Marks &marks, const Proxy &proxy, const Models &models,
                                  bool redacts, Spool &spool)
{
    const std::vector<Marks> subjects = bySubject(marks);
    int frames = 0;
    for (const Marks &own : subjects) {
        const auto [first, last] =
            std::ranges::minmax(own, {}, [](const Mark &mark) { return mark.at.frame; });
        frames += proxy.span().count() +
                  (redacts ? proxy.span().count() : last.at.frame - first.at.frame + 1);
    }
    Progress progress("Step 2 of 3, tracking", frames);
    std::vector<Fusion> all;
    all.reserve(subjects.size());
    for (const Marks &own : subjects)
        all.push_back(SubjectAnalysis(own, proxy, models, redacts, spool, progress).run());
    progress.finish();
    return all;
}

} // namespace mrf::tools::cut
