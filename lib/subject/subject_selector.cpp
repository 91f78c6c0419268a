// SPDX-License-Identifier: MIT

#include "subject/subject_selector.h"

#include "subject/candidate_prior.h"

namespace mrf {
namespace {

// After a loss, the propagator searches alone for this long before the detector starts.
constexpr float kOwnSearchSeconds = 0.2F;
// After this long, a lost subject that was detected gives its number to anybody.
constexpr float kAcceptAnySeconds = 1;
// The pause after a candidate is turned down.
constexpr float kRetrySeconds = 0.2F;
// While a subject is in view, the least time between searches: when something else moves, and when
// nothing does.
constexpr float kActiveSearchSeconds = 0.2F;
constexpr float kQuietSearchSeconds = 1;
// Allows for rounding in sums of frame times.
constexpr float kTimeSlack = 1e-3F;
// Somebody who covers less of the frame than this may be at the back of the room.
constexpr float kForegroundArea = 0.12F;
// A challenger must stay in one place for this long, which a passer-by does not. It must be this
// many times as large as the subject; or, if it has moved and the subject has not, as a caller with
// a face or as anything else.
constexpr float kSettleSeconds = 0.75F;
constexpr float kLargerThanPerson = 2;
constexpr float kLargerThanStillCaller = 1.1F;
constexpr float kLargerThanStillThing = 0.5F;
// Nearly everybody has moved by this time, so no face is looked for before it.
constexpr float kSeekFaceSeconds = 1;
// The scene counts as empty once the searches have found nobody for this long.
constexpr float kAbsentSeconds = 1;

float areaOf(const Segmentation &result, Size working)
{
    return sum(result.labels) * result.view.step * result.view.step /
           static_cast<float>(working.area());
}

/// The frame with its garbage black, so that a detector finds nobody there.
Image3U8 withoutGarbage(const Image3U8 &working, const PlaneF &garbage)
{
    const auto blanked = [&](const PlaneU8 &plane, float level) {
        const PlaneF levels = toFloats(plane);
        return toBytes(levels + (level - levels) * garbage);
    };
    return {blanked(working[0], kBlack), blanked(working[1], kGrey), blanked(working[2], kGrey)};
}

} // namespace

void SubjectSelector::configure(DetectionSettings settings)
{
    const bool changed = settings.detector != scheduler_.settings().detector;
    scheduler_.configure(std::move(settings));
    records_.resize(subjects_.size());
    if (changed)
        interrupt();
}

void SubjectSelector::update(const WorkingFrame &frame, const SeedQueue &seeds)
{
    observe(frame);
    if (hasDetector()) {
        watchMotion(frame);
        if (scheduler_.isReady())
            request(frame, seeds);
    }
    const std::optional<DetectionScheduler::Answer> answer = scheduler_.collect(frame.image);
    if (!seeds.guide.empty())
        applyWholeMap(frame, seeds.guide);
    else if (answer && !answer->map.empty())
        applyWholeMap(frame, answer->map);
    if (!answer)
        return;
    for (const auto &[index, map, isCaller] : answer->followed) {
        if (index >= subjects_.size() || !seeds.guide.empty())
            continue;
        records_[index].isCaller |= isCaller;
        guide(index, frame, map);
    }
    if (answer->searched) {
        choose(frame, answer->candidates);
        foundNobody_ = emptySeconds_ >= kAbsentSeconds;
    }
}

void SubjectSelector::startShot()
{
    interrupt();
    for (Record &record : records_) {
        record.guide = {};
        record.inView = false;
        record.seconds = INFINITY;
    }
}

void SubjectSelector::interrupt()
{
    scheduler_.interrupt();
    motion_.clear();
    evidence_ = {};
    sinceSearch_ = sinceWholeMap_ = INFINITY;
    retrySeconds_ = emptySeconds_ = 0;
    challenged_ = foundNobody_ = false;
}

void SubjectSelector::reset()
{
    interrupt();
    records_.assign(subjects_.size(), {});
}

Presence SubjectSelector::presence() const
{
    if (!hasDetector())
        return Presence::Unknown;
    if (countInView() > 0)
        return Presence::Present;
    return foundNobody_ ? Presence::Absent : Presence::Searching;
}

Detector::Traits SubjectSelector::traits() const
{
    return hasDetector() ? scheduler_.settings().detector->traits() : Detector::Traits{};
}

int SubjectSelector::countInView() const
{
    return static_cast<int>(std::ranges::count_if(subjects_, &Subject::inView));
}

bool SubjectSelector::isReplaceable(size_t index) const
{
    const Record &record = records_[index];
    return traits().seeksPeople && subjects_[index].inView() && !subjects_[index].isMarked() &&
           (!record.confirmed || record.area < kForegroundArea);
}

/// The weakest subject that a candidate is better than.
std::optional<size_t> SubjectSelector::subjectToReplace(const Evidence &challenger) const
{
    std::optional<size_t> weakest;
    float least = challenger.area;
    for (size_t i = 0; i < subjects_.size(); ++i) {
        const Record &record = records_[i];
        const float ifStill = record.isCaller ? kLargerThanStillCaller : kLargerThanStillThing;
        const float needed =
            record.area * (!record.confirmed && challenger.moved ? ifStill : kLargerThanPerson);
        if (isReplaceable(i) && needed < least) {
            least = needed;
            weakest = i;
        }
    }
    return weakest;
}

void SubjectSelector::observe(const WorkingFrame &frame)
{
    scheduler_.advance(frame.seconds);
    evidence_.advance(frame.seconds);
    sinceSearch_ += frame.seconds;
    sinceWholeMap_ += frame.seconds;
    retrySeconds_ -= frame.seconds;
    const bool isEmpty = countInView() == 0 && !scheduler_.isFailing();
    emptySeconds_ = isEmpty ? emptySeconds_ + frame.seconds : 0;
    foundNobody_ = foundNobody_ && isEmpty;
    for (size_t i = 0; i < subjects_.size(); ++i) {
        const Subject &subject = subjects_[i];
        Record &record = records_[i];
        if (std::exchange(record.inView, subject.inView()) != subject.inView())
            record.seconds = 0;
        record.seconds += frame.seconds;
        if (record.inView && traits().seeksPeople)
            record.area = areaOf(subject.segmentation(), frame.size());
        record.guide.observe(subject, frame, record.area,
                             traits().guidance == Detector::Guidance::EachSubject);
    }
}

/// Keeps earlier frames while a search may need them, and confirms the subjects that have moved.
void SubjectSelector::watchMotion(const WorkingFrame &frame)
{
    if (!motion_.advance(frame.seconds) || !traits().seeksPeople ||
        !(hasVacancy() || anyReplaceable()))
        return;
    for (size_t i = 0; i < subjects_.size(); ++i)
        if (!records_[i].confirmed && isReplaceable(i))
            records_[i].confirmed =
                motion_.hasMoved(frame.image, maskOf(subjects_[i].segmentation(), frame.size()));
    motion_.add(frame.image, maskOfSubjects(subjects_, nullptr, frame.size()));
}

/// Whether a number is unused, or the propagator has had its time to find a lost subject.
bool SubjectSelector::hasVacancy() const
{
    for (size_t i = 0; i < subjects_.size(); ++i)
        if (subjects_[i].state() == TrackingState::Unseeded ||
            (!subjects_[i].inView() && records_[i].seconds > kOwnSearchSeconds))
            return true;
    return false;
}

bool SubjectSelector::anyReplaceable() const
{
    for (size_t i = 0; i < subjects_.size(); ++i)
        if (isReplaceable(i))
            return true;
    return false;
}

bool SubjectSelector::isSearchDue() const
{
    const auto hasPassed = [this](float seconds) { return sinceSearch_ + kTimeSlack >= seconds; };
    if (retrySeconds_ > 0)
        return false;
    if (countInView() == 0 || !traits().seeksPeople)
        return hasVacancy() && hasPassed(traits().searchSeconds);
    // A challenger has to come in, so none is looked for while nothing else moves.
    if (challenged_ || motion_.isActive())
        return (hasVacancy() || anyReplaceable()) && hasPassed(kActiveSearchSeconds);
    return hasVacancy() && hasPassed(kQuietSearchSeconds);
}

void SubjectSelector::request(const WorkingFrame &frame, const SeedQueue &seeds)
{
    const float interval = scheduler_.settings().modelSeconds;
    const Detector::Guidance guidance = interval > 0 ? traits().guidance : Detector::Guidance::None;
    const bool searches = isSearchDue();
    const bool mapsAll =
        guidance == Detector::Guidance::WholeFrame && sinceWholeMap_ + kTimeSlack >= interval;
    std::vector<DetectionRequest::Followed> followed;
    for (size_t i = 0; i < subjects_.size() && guidance == Detector::Guidance::EachSubject; ++i) {
        Record &record = records_[i];
        if (!record.inView || subjects_[i].isExact() || !record.guide.isDue(interval))
            continue;
        record.guide.requested();
        followed.push_back({i, boxOf(subjects_[i].segmentation()),
                            !record.confirmed && !record.isCaller && isReplaceable(i) &&
                                record.seconds > kSeekFaceSeconds});
    }
    if (!searches && !mapsAll && followed.empty())
        return;

    const int inView = countInView();
    DetectionRequest request{.image = frame.garbage ? withoutGarbage(frame.image, *frame.garbage)
                                                    : frame.image,
                             .known = maskOfSubjects(subjects_, nullptr, frame.size()),
                             .knownCount = inView,
                             .followed = std::move(followed),
                             .several = subjects_.size() > 1};
    sinceWholeMap_ = 0;
    if (searches) {
        sinceSearch_ = 0;
        request.wanted = std::max(static_cast<int>(subjects_.size()) - inView, 1);
        for (const auto &[box, isFace] : seeds.detections)
            request.upstream.push_back({downscaledBox(box, frame.factor), isFace});
    }
    scheduler_.submit(std::move(request), frame.garbage ? frame.image : Image3U8());
}

void SubjectSelector::guide(size_t index, const WorkingFrame &frame, const PlaneU8 &map)
{
    Subject &subject = subjects_[index];
    if (subject.state() != TrackingState::Tracking || subject.isExact())
        return;
    const bool proposed =
        !subject.isMarked() && traits().guidance == Detector::Guidance::EachSubject;
    const SubjectGuide::Verdict verdict =
        records_[index].guide.apply(subject, frame, toFloats(resize(map, frame.size())) / 255.0F,
                                    maskOfSubjects(subjects_, &subject, frame.size()), proposed);
    if (proposed && verdict == SubjectGuide::Verdict::Gone)
        subject.lose(frame.image);
    else if (proposed && verdict == SubjectGuide::Verdict::Wrong)
        subject.withdraw(frame.image);
}

/// A map of the whole frame guides the subjects in view, and what is left of it may start others.
void SubjectSelector::applyWholeMap(const WorkingFrame &frame, const PlaneU8 &map)
{
    for (size_t i = 0; i < subjects_.size(); ++i)
        guide(i, frame, map);
    const int wanted = static_cast<int>(subjects_.size()) - countInView();
    if (wanted == 0)
        return;
    for (const Candidate &candidate :
         candidatesInGuide(toFloats(resize(map, frame.size())) / 255.0F,
                           maskOfSubjects(subjects_, nullptr, frame.size()), countInView(), wanted))
        if (countInView() < std::ssize(subjects_))
            admit(frame, candidate, true);
}

void SubjectSelector::choose(const WorkingFrame &frame, const std::vector<Candidate> &candidates)
{
    challenged_ = false;
    const std::vector<Evidence> all =
        traits().seeksPeople ? evidence_.add(candidates, frame.image, motion_)
                             : std::vector<Evidence>(candidates.size(), {.moved = true});
    for (size_t i = 0; i < candidates.size(); ++i) {
        const Evidence &evidence = all[i];
        if (!evidence.isPerson())
            continue;
        if (countInView() < std::ssize(subjects_)) {
            if (!admit(frame, candidates[i], evidence.moved))
                retrySeconds_ = kRetrySeconds;
        } else if (const std::optional<size_t> weakest = subjectToReplace(evidence)) {
            challenged_ = evidence.settledSeconds < kSettleSeconds ||
                          !admit(frame, candidates[i], evidence.moved, weakest);
        }
    }
}

/// Segments a candidate, and returns whether it has become a subject.
bool SubjectSelector::admit(const WorkingFrame &frame, const Candidate &candidate, bool confirmed,
                            std::optional<size_t> replaced)
{
    std::optional<SeedPrior> prior =
        priorFromCandidate(frame.image, candidate, maskOfSubjects(subjects_, nullptr, frame.size()),
                           scheduler_.settings().orientation);
    if (!prior)
        return false;
    if (frame.garbage)
        prior->applyStrokes(0.0F - *frame.garbage);
    GrabCutInitializer initializer(frame.image, std::move(*prior));
    if (initializer.segmentation().labels.empty())
        return false;
    // A map marks every object of its kind, so it is no sign that the subject has changed.
    SubjectSet givenUp;
    for (size_t i = 0; i < subjects_.size() && candidate.kind != Candidate::Kind::Region; ++i)
        givenUp[i] = records_[i].seconds > kAcceptAnySeconds && !subjects_[i].isMarked();
    const std::optional<size_t> index =
        replaced ? replaced : subjectOfCandidate(subjects_, initializer.segmentation(), givenUp);
    if (!index)
        return false;
    if (replaced)
        subjects_[*index].withdraw(frame.image);
    subjects_[*index].adopt(std::move(initializer), candidate.kind != Candidate::Kind::Person);
    Record &record = records_[*index];
    if (candidate.kind == Candidate::Kind::Person)
        record.guide.startAnew();
    record.confirmed = confirmed;
    record.isCaller = false;
    record.area = areaOf(subjects_[*index].segmentation(), frame.size());
    return true;
}

} // namespace mrf
