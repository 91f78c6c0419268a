// SPDX-License-Identifier: MIT

#include "timeline/seed_history.h"

namespace mrf {
namespace {

// At most 1 MB, which is about fifty hard-edged 1080p masks.
constexpr size_t kMaxRuns = 250'000;
// Boxes use no runs, so the number of entries is bounded too.
constexpr size_t kMaxEntries = 64;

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
    return mask.runs.size() + strokeMask.runs.size() + guide.runs.size() + labels.runs.size() +
           strokes.size();
}

void SeedHistory::record(Time time, const SeedInput &input, bool first)
{
    entries_.insert_or_assign(time, Entry{RleMask(input.mask), input.box, RleMask(input.strokeMask),
                                          input.strokes, RleMask(input.guide),
                                          RleMask(input.labels), input.subject, first});
    trim(time);
}

std::optional<SeedHistory::Seed> SeedHistory::find(Time after, Time until) const
{
    auto found = entries_.upper_bound(until);
    if (found == entries_.begin() || (--found)->first <= after)
        return std::nullopt;
    const Entry &entry = found->second;
    return Seed{{entry.mask.decode(),
                 entry.box,
                 entry.strokeMask.decode(),
                 entry.strokes,
                 entry.guide.decode(),
                 {},
                 entry.labels.decode(),
                 entry.subject},
                entry.first};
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
