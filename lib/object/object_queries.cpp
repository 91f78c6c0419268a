// SPDX-License-Identifier: MIT

#include "object/object_queries.h"

#include <span>

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/filters.h"

namespace mrf {
namespace {

using Label = ObjectRequest::Label;
using Task = ObjectRequest::Task;

// A crop's margin, as a fraction of the subject's longer side, which counts as at least this long.
constexpr float kMargin = 0.2F;
constexpr float kMinExtent = 80;
// One click means the largest of the model's three masks, unless that is this much of the frame.
constexpr float kMaxObjectArea = 0.7F;
// A second look is not worth its time if its crop is more of the frame than this.
constexpr float kMaxSecondCrop = 0.7F;
// The IoU with the ideal crop.
constexpr float kMinReusedCrop = 0.4F;
// A box whose mask the model rates lower than this gets a second look, and a vote.
constexpr float kSureQuality = 0.88F;
constexpr float kVoteTemperature = 0.1F;
constexpr float kMaxVote = 4;
// A doubtful mask more often lacks a part than has one too many.
constexpr float kVoteThreshold = -0.7F;

Box boxAt(Point point)
{
    return Box::of({1, 1}).moved(static_cast<int>(point.x), static_cast<int>(point.y));
}

Box withClicks(Box box, const ObjectPrompt &prompt)
{
    for (const ObjectPrompt::Click &click : prompt.clicks)
        box = box.joined(boxAt(click.at));
    return box;
}

Box boxOfMainParts(const PlaneF &mask)
{
    Box box;
    for (const Blob &blob : mainComponents(mask))
        box = box.joined(blob.box);
    return box;
}

PlaneU8 squareOf(const PlaneU8 &mask, const Box &part, int side)
{
    return resize(crop(mask, part), {side, side});
}

float areaOf(const ObjectMask &mask)
{
    return sum(greater(mask.logits, 0.0F)) / static_cast<float>(mask.logits.size().area());
}

const ObjectMask &wholeObject(const std::vector<ObjectMask> &masks)
{
    return *std::ranges::max_element(masks, {}, [](const ObjectMask &mask) {
        const float area = areaOf(mask);
        return area < kMaxObjectArea ? area : -area;
    });
}

/// The connected components of `mask` that have a click of this kind on them.
PlaneF clickedParts(const PlaneF &mask, const ObjectPrompt &prompt, bool onSubject)
{
    PlaneF clicks(mask.size(), 0);
    for (const ObjectPrompt::Click &click : prompt.clicks)
        if (click.onSubject == onSubject)
            clicks.at(boxAt(click.at).left, boxAt(click.at).top) = 1;
    clicks = blur3x3(clicks);
    PlaneF parts(mask.size(), 0);
    for (const Blob &blob : connectedComponents(mask))
        if (blob.sumOf(clicks) > 0)
            blob.paint(parts, 1);
    return parts;
}

/// A point that is well inside the labels, and far from the clicks on the background.
Point anchorOf(const ObjectPrompt &prompt)
{
    const PlaneF depth =
        distanceTransformL1(1.0F - prompt.before, static_cast<float>(prompt.before.height()));
    Point anchor;
    float best = 0;
    for (int y = 0; y < depth.height(); ++y) {
        for (int x = 0; x < depth.width(); ++x) {
            const Point at{x + 0.5F, y + 0.5F};
            float score = depth.at(x, y);
            for (const ObjectPrompt::Click &click : prompt.clicks)
                score *= click.onSubject
                             ? 1
                             : (click.at - at).length() / static_cast<float>(depth.height());
            if (score > best)
                std::tie(anchor, best) = std::pair(at, score);
        }
    }
    return anchor;
}

} // namespace

Box ObjectQueries::cropAround(const Box &subject, Size working, float extent)
{
    const auto seen = static_cast<float>(std::max(subject.width(), subject.height()));
    const float hidden = std::max(extent - seen, 0.0F);
    const float margin = kMargin * std::max(seen, kMinExtent) + hidden;
    return subject.grown(static_cast<int>(margin)).within(Box::of(working));
}

/// Prompts use floats, since rounding can change which object an ambiguous point means.
ObjectRequest ObjectQueries::requestFor(Task task, const ObjectPicture &picture,
                                        const Box &part) const
{
    return {{.task = task, .quantised = task == Task::Segment ? 0 : 1, .threads = threads_},
            picture.rgb(part, task == Task::Segment ? quality_.promptSide : quality_.trackingSide)};
}

std::vector<ObjectMask> ObjectQueries::ask(const ObjectPicture &picture, const Box &part,
                                           const ObjectPrompt &prompt) const
{
    ObjectRequest request = requestFor(Task::Segment, picture, part);
    const int side = quality_.promptSide;
    const auto add = [&](float x, float y, Label label) {
        request.prompts.push_back(
            {{(x - part.left) * side / part.width(), (y - part.top) * side / part.height()},
             label});
    };
    if (const Box &box = prompt.box; !box.empty()) {
        add(box.left, box.top, Label::TopLeft);
        add(box.right, box.bottom, Label::BottomRight);
    }
    const size_t count = std::min(prompt.clicks.size(), ObjectRequest::kMaxPrompts - 2);
    for (const auto &[at, onSubject] : std::span(prompt.clicks).last(count))
        add(at.x, at.y, onSubject ? Label::Subject : Label::Background);
    if (!prompt.before.empty())
        request.mask = squareOf(toBytes(prompt.before * 255.0F), part, side);
    std::vector<ObjectMask> masks = model_->run(request, stop_);
    if (masks.empty())
        throw std::runtime_error("it gave no mask");
    for (ObjectMask &mask : masks)
        mask.logits = picture.place(mask.logits, part);
    return masks;
}

PlaneF ObjectQueries::segment(const ObjectPicture &picture, const ObjectPrompt &prompt) const
{
    if (!prompt.before.empty())
        return correct(picture, prompt);
    if (prompt.box.empty())
        return segmentClicks(picture, prompt);
    const Box part = cropAround(withClicks(prompt.box, prompt), picture.workingSize());
    const ObjectMask mask = std::move(ask(picture, part, prompt)[0]);
    if (!prompt.clicks.empty() || mask.quality >= kSureQuality)
        return greater(mask.logits, 0.0F);
    return greater(voteOnBox(picture, prompt.box), kVoteThreshold);
}

/// With more of the scene, the model often reads a box in another way. Each reading counts by its
/// quality, and by how well it fills the box.
PlaneF ObjectQueries::voteOnBox(const ObjectPicture &picture, const Box &box) const
{
    const Size size = picture.workingSize();
    PlaneF total(size, 0);
    float weights = 0;
    for (const Box &part : {cropAround(box, size), cropAround(cropAround(box, size), size)}) {
        for (const ObjectMask &mask : ask(picture, part, {box})) {
            const float score =
                mask.quality + iouOf(boundingBox(greater(blur3x3(mask.logits), 0.0F)), box);
            const float weight = std::exp(score / kVoteTemperature);
            PlaneF vote(size, -kMaxVote);
            paste(clampAbs(crop(mask.logits, part), kMaxVote), part.left, part.top, vote);
            addScaled(total, vote, weight);
            weights += weight;
        }
    }
    return std::move(total) / weights;
}

/// The whole frame tells which object is meant, and a crop then gives its detail.
PlaneF ObjectQueries::segmentClicks(const ObjectPicture &picture, ObjectPrompt prompt) const
{
    const Box whole = Box::of(picture.workingSize());
    const auto roughly = [&](const ObjectPrompt &clicked) {
        const std::vector<ObjectMask> masks = ask(picture, whole, clicked);
        return greater((clicked.clicks.size() == 1 ? wholeObject(masks) : masks[0]).logits, 0.0F);
    };
    PlaneF rough = roughly(prompt);
    const Box box = boxOfMainParts(rough);
    const Box marked = withClicks(box, prompt);
    Box part = cropAround(marked, whole.size());
    if (prompt.clicks.size() > 1) {
        // The model has encoded the first click's crop already, if it came by itself.
        const ObjectPrompt first{.clicks = {prompt.clicks[0]}};
        const Box last =
            cropAround(withClicks(boxOfMainParts(roughly(first)), first), whole.size());
        if (marked.within(last) == marked && iouOf(last, part) > kMinReusedCrop)
            part = last;
    }
    if (box.empty() || iouOf(part, whole) > kMaxSecondCrop)
        return rough;
    prompt.box = box;
    return greater(ask(picture, part, prompt)[0].logits, 0.0F);
}

/// Only what the clicks touch is changed, since the tracker's boundary is the finer one.
PlaneF ObjectQueries::correct(const ObjectPicture &picture, ObjectPrompt prompt) const
{
    const PlaneF &before = prompt.before;
    const Box part = cropAround(withClicks(boundingBox(before), prompt), before.size());
    prompt.clicks.push_back({anchorOf(prompt), true});
    const PlaneF after = greater(ask(picture, part, prompt)[0].logits, 0.0F);
    prompt.clicks.pop_back();
    const auto touched = [&](const PlaneF &change, bool added) {
        // Slivers along the boundary would join every change to every other.
        const PlaneF cores = clickedParts(greater(blur3x3(change), 0.9F), prompt, added);
        return change * greater(blur3x3(blur3x3(cores)), 0.0F);
    };
    return before + touched(greater(after, before), true) - touched(greater(before, after), false);
}

ObjectMask ObjectQueries::track(const ObjectPicture &picture, const Box &part,
                                const ObjectSeed &seed, bool keepsLast) const
{
    const auto run = [&](ObjectRequest &request) {
        request.header.subject = seed.subject;
        request.header.seed = seed.id;
        request.header.keepsLast = keepsLast ? 1 : 0;
        return model_->run(request, stop_);
    };
    ObjectRequest request = requestFor(Task::Track, picture, part);
    std::vector<ObjectMask> masks = run(request);
    if (masks.empty()) {
        // The seed is new, or the runner is.
        const Box around = cropAround(boundingBox(toFloats(seed.mask)), seed.mask.size());
        ObjectRequest start = requestFor(Task::Seed, *seed.picture, around);
        start.mask = squareOf(seed.mask, around, quality_.trackingSide);
        run(start);
        masks = run(request);
    }
    if (masks.empty())
        throw std::runtime_error("it gave no mask");
    masks[0].logits = picture.place(masks[0].logits, part);
    return std::move(masks[0]);
}

} // namespace mrf
