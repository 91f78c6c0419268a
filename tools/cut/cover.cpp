// SPDX-License-Identifier: MIT

#include "cut/cover.h"

#include "image/arithmetic.h"
#include "matte/adjustments.h"

namespace mrf::tools::cut {
namespace {

// The margin is this much of the root of the subject's area, and at least this much of the frame's.
constexpr float kMargin = 0.18F;
constexpr float kLeastMargin = 0.015F;
constexpr float kMinCoverage = 0.2F;
// A subject is in doubt below this much of its recent area, which halves in this time.
constexpr float kSureArea = 0.7F;
constexpr double kHalfLifeSeconds = 1;
constexpr double kDoublingSeconds = 1;
constexpr float kSureConfidence = 0.4F;
// The last place of one that leaves the frame stays hidden for this long.
constexpr double kExitSeconds = 0.5;

struct Seen {
    Box box;
    float area;
    float confidence;
};

/// Moves a box as little as it takes to hold `part`, which may be empty, or larger.
Box movedOver(const Box &box, const Box &part)
{
    if (box.empty() || part.empty())
        return box.joined(part);
    return box
        .moved(std::max(part.right - box.right, 0) + std::min(part.left - box.left, 0),
               std::max(part.bottom - box.bottom, 0) + std::min(part.top - box.top, 0))
        .joined(part);
}

/// The frames of one shot.
class Shot {
public:
    Shot(const Fusion &subject, const Proxy &proxy, Span span) : proxy_(proxy), span_(span)
    {
        for (int frame = span.first; frame <= span.last; ++frame) {
            const Pass::Result &ahead = subject.pass(1)[frame];
            const Pass::Result &behind = subject.pass(-1)[frame];
            seen_.push_back({ahead.box.joined(behind.box), std::max(ahead.area, behind.area),
                             std::max(ahead.confidence, behind.confidence)});
            usual_.push_back(seen_.back().area);
        }
        remember(span.first, span.last, 1);
        remember(span.last, span.first, -1);
    }

    const Seen &seen(int frame) const { return seen_[frame - span_.first]; }
    float usualArea(int frame) const { return usual_[frame - span_.first]; }
    bool isSure(int frame) const
    {
        return seen(frame).area > kSureArea * usualArea(frame) &&
               seen(frame).confidence > kSureConfidence;
    }

    /// What to hide in a frame of a doubtful stretch.
    Box held(int frame, Span doubt) const
    {
        const Box before = heldFrom(doubt.first - 1, frame, 1);
        const Box after = heldFrom(doubt.last + 1, frame, -1);
        if (before.empty() || after.empty())
            return movedOver(before.joined(after), seen(frame).box);
        const float late =
            static_cast<float>(frame - doubt.first + 1) / static_cast<float>(doubt.count() + 1);
        const auto mix = [&](int from, int to) {
            return static_cast<int>(std::lround(std::lerp(from, to, late)));
        };
        return movedOver({mix(before.left, after.left), mix(before.top, after.top),
                          mix(before.right, after.right), mix(before.bottom, after.bottom)},
                         seen(frame).box);
    }

private:
    void remember(int from, int to, int step)
    {
        float area = 0;
        for (int frame = from; frame != to + step; frame += step) {
            if (frame != from && seen(frame).area > 0)
                area *= static_cast<float>(
                    std::exp2(-secondsBetween(frame, frame - step) / kHalfLifeSeconds));
            // A passing leak must not make the frames around it look incomplete.
            const auto most = static_cast<float>(
                area * std::exp2(secondsBetween(frame, frame == from ? frame : frame - step) /
                                 kDoublingSeconds));
            area = std::max(area, area > 0 ? std::min(seen(frame).area, most) : seen(frame).area);
            usual_[frame - span_.first] = std::max(usualArea(frame), area);
        }
    }

    double secondsBetween(int a, int b) const
    {
        return std::abs(proxy_.seconds(a) - proxy_.seconds(b));
    }

    /// The box of the frame `sure`, unless the subject has left the picture on the way to `frame`.
    Box heldFrom(int sure, int frame, int step) const
    {
        if (!span_.contains(sure))
            return {};
        int last = frame;
        while (last != sure && seen(last).area == 0)
            last -= step;
        const Box &box = seen(last).box;
        const bool isAtBorder = box.grown(1).within(Box::of(proxy_.workingSize())) != box.grown(1);
        return last != sure && isAtBorder && secondsBetween(last, frame) > kExitSeconds
                   ? Box()
                   : seen(sure).box;
    }

    const Proxy &proxy_;
    Span span_;
    std::vector<Seen> seen_;
    std::vector<float> usual_;
};

} // namespace

Cover::Cover(const std::vector<Fusion> &subjects, const Proxy &proxy)
    : subjects_(subjects), proxy_(proxy)
{
    for (const Fusion &subject : subjects) {
        plans_.push_back(plan(subject));
        width_ = std::max(width_, std::sqrt(std::ranges::max(plans_.back(), {}, &Plan::area).area));
    }
}

std::vector<Cover::Plan> Cover::plan(const Fusion &subject) const
{
    std::vector<Plan> plans;
    for (int frame = proxy_.span().first; frame <= proxy_.span().last;) {
        const Span span = proxy_.shotOf(frame);
        const Shot shot(subject, proxy_, span);
        for (Span doubt{frame, frame - 1}; frame <= span.last; ++frame) {
            if (!shot.isSure(frame) && frame > doubt.last)
                for (doubt = {frame, frame};
                     doubt.last < span.last && !shot.isSure(doubt.last + 1);)
                    ++doubt.last;
            plans.push_back(
                {shot.usualArea(frame), shot.isSure(frame) ? Box() : shot.held(frame, doubt)});
        }
    }
    return plans;
}

PlaneU8 Cover::mask(int frame, bool soft) const
{
    const Size size = proxy_.workingSize();
    const Span span = proxy_.span();
    PlaneF all(size, 0);
    for (size_t i = 0; i < subjects_.size(); ++i) {
        PlaneF seen(size, 0);
        for (int near = std::max(frame - 1, span.first); near <= std::min(frame + 1, span.last);
             ++near)
            for (const int direction : {1, -1})
                seen = max(std::move(seen), subjects_[i].pass(direction).coverage(near));
        const float area = plans_[i][frame - span.first].area;
        const Box held = plans_[i][frame - span.first].held.within(Box::of(size));
        if (!held.empty())
            paste(PlaneF(held.size(), 1), held.left, held.top, seen);
        const double margin = std::max(kMargin * std::sqrt(area),
                                       kLeastMargin * std::sqrt(static_cast<float>(size.area())));
        const double fade = soft ? margin / 4 : 0;
        all =
            max(std::move(all), toFloats(adjustMatte(toBytes(greater(seen, kMinCoverage) * 255.0F),
                                                     {margin + fade, fade})));
    }
    return toBytes(all);
}

} // namespace mrf::tools::cut
