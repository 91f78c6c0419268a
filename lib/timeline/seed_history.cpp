// SPDX-License-Identifier: MIT

#include "timeline/seed_history.h"

namespace mrf {
namespace {

// At most 1 MB, which is about fifty hard-edged 1080p masks.
constexpr size_t kMaxRuns = 250'000;
// Boxes use no runs, so the number of entries is bounded too.
constexpr size_t kMaxEntries = 64;

/// The part of the frame that a mark says most about. Strokes alone say it of no part.
PlaneU8 regionOf(const SeedInput &mark, Size frame)
{
    const Box box = mark.box.within(Box::of(frame));
    if (box.empty())
        return mark.mask;
    PlaneU8 region(frame, 0);
    paste(PlaneU8(box.size(), 255), box.left, box.top, region);
    return region;
}

} // namespace

SeedHistory::RleMask::RleMask(const PlaneU8 &plane) : size(plane.size())
{
    for (int y = 0; y < plane.height(); ++y) {
        const uint8_t *end = plane.row(y) + plane.width();
        for (const uint8_t *at = plane.row(y); at != end;) {
            const uint8_t *next =
                std::find_if(at, end, [at](uint8_t alpha) { return alpha != *at; });
            runs.push_back({static_cast<uint16_t>(next - at), *at});
            at = next;
        }
    }
    runs.shrink_to_fit();
}

PlaneU8 SeedHistory::RleMask::decode() const
{
    PlaneU8 plane(size);
    auto run = runs.begin();
    for (int y = 0; y < plane.height(); ++y)
        for (int x = 0; x < plane.width(); x += run->length, ++run)
            std::fill_n(plane.row(y) + x, run->length, run->alpha);
    return plane;
}

size_t SeedHistory::Entry::cost() const
{
    size_t total = guide.runs.size() + strokes.size();
    for (const Mark &mark : marks)
        total += mark.mask.runs.size() + mark.labels.runs.size() + mark.strokeMask.runs.size();
    return total;
}

void SeedHistory::record(Time time, const FrameView &frame, const SeedQueue &input, bool first)
{
    Entry entry{Thumbnail(frame), {}, input.strokes, RleMask(input.guide), first};
    for (const SeedInput &mark : input.marks)
        entry.marks.push_back({RleMask(mark.mask), RleMask(mark.labels), RleMask(mark.strokeMask),
                               mark.box, mark.subject});
    entries_.insert_or_assign(time, std::move(entry));
    trim(time);
}

std::optional<SeedHistory::Seed> SeedHistory::find(Time after, Time until,
                                                   const FrameView &frame) const
{
    auto found = entries_.upper_bound(until);
    if (found == entries_.begin() || (--found)->first <= after)
        return std::nullopt;
    const Entry &entry = found->second;
    const Thumbnail picture(frame);
    Seed seed{{}, entry.first};
    seed.input.push({.strokes = entry.strokes, .guide = entry.guide.decode()});
    if (!entry.picture.matches(picture, seed.input.guide))
        return std::nullopt;
    for (const Mark &stored : entry.marks) {
        SeedInput mark{.mask = stored.mask.decode(),
                       .box = stored.box,
                       .strokeMask = stored.strokeMask.decode(),
                       .labels = stored.labels.decode(),
                       .subject = stored.subject};
        if (!entry.picture.matches(picture, regionOf(mark, frame.size)))
            return std::nullopt;
        seed.input.push(std::move(mark));
    }
    return seed;
}

void SeedHistory::trim(Time keep)
{
    size_t total = 0;
    for (const auto &[time, entry] : entries_)
        total += entry.cost();
    auto entry = std::next(entries_.begin());
    while (entry != entries_.end() && (total > kMaxRuns || entries_.size() > kMaxEntries)) {
        if (entry->first == keep) {
            ++entry;
        } else {
            total -= entry->second.cost();
            entry = entries_.erase(entry);
        }
    }
}

} // namespace mrf
