// SPDX-License-Identifier: MIT

#include "propagate/key_set.h"

namespace mrf {
namespace {

Component viewOrNull(const std::shared_ptr<const PlaneU8> &matte)
{
    return matte ? viewOf(*matte) : Component();
}

} // namespace

void KeySet::set(const Tracker &tracker, const Matte &all, Size frame, PictureRows rows,
                 float seconds, const Options &options, const KeyRequest &request)
{
    const std::vector<const Matte *> mattes = tracker.mattes();
    mattes_ = request.mattes;
    tinted_.clear();
    advanceFades(mattes, seconds, options.fadeIn);
    setCombined(mattes, all, frame, rows, options);
    const bool tintsEach =
        (request.previews || options.output == Output::Overlay) && mattes.size() > 1;
    if (!tintsEach && !all.alpha.empty())
        tinted_.push_back(0);

    // While another subject is in view, an absent one must not bring the background with it.
    const bool opaque = all.alpha.empty() && options.fallback == Fallback::Opaque;
    for (int number = 1; number <= kMaxSubjects; ++number) {
        Entry &entry = entries_[number];
        const bool exists = number <= std::ssize(mattes);
        const bool present = exists && !mattes[number - 1]->alpha.empty();
        entry.isSet = request.separate[number - 1] || (tintsEach && exists);
        if (entry.isSet)
            entry.key.set(
                present ? adjusted(entry, mattes[number - 1]->alpha, options) : flatKey(opaque),
                frame, rows,
                {.fade = present ? entry.fade : 1, .garbage = viewOrNull(mattes_.garbage)});
        if (tintsEach && present)
            tinted_.push_back(number);
    }
    if (options.output == Output::Labels)
        setLabels(tracker, frame, rows);
    else
        labels_.set(flatKey(false), frame, {});
}

void KeySet::advanceFades(std::span<const Matte *const> mattes, float seconds, unsigned fadeIn)
{
    const float step = fadeIn == 0 ? 1 : seconds * 1000 / static_cast<float>(fadeIn);
    entries_[0].fade = 0;
    for (size_t i = 0; i < kMaxSubjects; ++i) {
        float &fade = entries_[i + 1].fade;
        fade = i < mattes.size() && !mattes[i]->alpha.empty() ? std::min(fade + step, 1.0F) : 0;
        entries_[0].fade = std::max(entries_[0].fade, fade);
    }
}

Component KeySet::adjusted(Entry &entry, const PlaneU8 &alpha, const Options &options)
{
    if (options.adjustments == MatteAdjustments{})
        return viewOf(alpha);
    entry.adjusted = adjustMatte(alpha, options.adjustments);
    return viewOf(entry.adjusted);
}

void KeySet::setCombined(std::span<const Matte *const> mattes, const Matte &all, Size frame,
                         PictureRows rows, const Options &options)
{
    Entry &entry = entries_[0];
    entry.isSet = true;
    const bool opaque = options.fallback == Fallback::Opaque;
    KeyEffects effects{.holdout = viewOrNull(mattes_.holdout),
                       .garbage = viewOrNull(mattes_.garbage)};
    despills_ = options.despill && !all.alpha.empty();
    if (all.alpha.empty()) {
        entry.key.set(flatKey(opaque), frame, rows, effects);
        if (options.despill)
            despill_.set(flatKey(true), frame, rows);
        return;
    }
    Component alpha = adjusted(entry, all.alpha, options);
    // A fade and a garbage matte give partial alpha to pixels that are not mixed.
    if (despills_)
        despill_.set(alpha, frame, rows, {.holdout = effects.holdout});

    // A newcomer fades in beside the others. Inverted, that would show somebody who is to be
    // hidden.
    evened_ = {};
    for (size_t i = 0; i < mattes.size() && !options.adjustments.invert; ++i) {
        if (mattes[i]->alpha.empty() || entries_[i + 1].fade == entry.fade)
            continue;
        if (evened_.empty())
            evened_ = all.alpha;
        subtractKey(mattes[i]->alpha, 1 - entries_[i + 1].fade / entry.fade, evened_);
    }
    if (!evened_.empty()) {
        evened_ = adjustMatte(std::move(evened_), options.adjustments);
        alpha = viewOf(evened_);
    }
    effects.fade = entry.fade;
    effects.from = opaque ? 255 : 0;
    entry.key.set(alpha, frame, rows, effects);
}

void KeySet::setLabels(const Tracker &tracker, Size frame, PictureRows rows)
{
    numbers_ = tracker.labels(frame);
    for (int y = 0; mattes_.garbage && y < frame.height; ++y)
        std::transform(numbers_.row(y), numbers_.row(y) + frame.width, mattes_.garbage->row(y),
                       numbers_.row(y),
                       [](uint8_t number, uint8_t garbage) { return garbage > 127 ? 0 : number; });
    labels_.set(viewOf(numbers_), frame, rows);
}

void KeySet::setOpaque(const KeyRequest &request)
{
    mattes_ = request.mattes;
    tinted_.clear();
    despills_ = false;
    for (size_t number = 0; number < entries_.size(); ++number) {
        entries_[number].isSet = number == 0 || request.separate[number - 1];
        entries_[number].key.set(flatKey(true), {}, {});
        // Everybody has been in view meanwhile, and so need not fade in.
        entries_[number].fade = 1;
    }
    labels_.set(flatKey(false), {}, {});
}

void KeySet::multiply(const Component &alpha, Size frame)
{
    for (Entry &entry : entries_)
        if (entry.isSet)
            entry.key.multiply(alpha, frame);
}

} // namespace mrf
