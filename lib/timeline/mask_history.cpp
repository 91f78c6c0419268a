// SPDX-License-Identifier: MIT

#include "timeline/mask_history.h"

namespace mrf {
namespace {

// At most 1 MB, which is some fifty hard-edged 1080p masks.
constexpr size_t kMaxStretches = 250'000;
// Boxes take no stretches, so their number is bounded too.
constexpr size_t kMaxEntries = 64;

} // namespace

MaskHistory::Packed::Packed(const BytePlane &picture) : size(picture.size())
{
    for (int y = 0; y < picture.height(); ++y) {
        const uint8_t *end = picture.row(y) + picture.width();
        for (const uint8_t *at = picture.row(y); at != end;) {
            const uint8_t *next =
                std::find_if(at, end, [at](uint8_t alpha) { return alpha != *at; });
            stretches.push_back({static_cast<uint16_t>(next - at), *at});
            at = next;
        }
    }
    stretches.shrink_to_fit();
}

BytePlane MaskHistory::Packed::unpack() const
{
    BytePlane picture(size);
    auto stretch = stretches.begin();
    for (int y = 0; y < picture.height(); ++y)
        for (int x = 0; x < picture.width(); x += stretch->length, ++stretch)
            std::fill_n(picture.row(y) + x, stretch->length, stretch->alpha);
    return picture;
}

size_t MaskHistory::Entry::cost() const
{
    return mask.stretches.size() + painting.stretches.size() + guide.stretches.size() +
           strokes.size();
}

void MaskHistory::record(Time time, const Marks &marks, bool first)
{
    entries_.insert_or_assign(time, Entry{Packed(marks.mask), marks.box, Packed(marks.painting),
                                          marks.strokes, Packed(marks.guide), first});
    trim(time);
}

std::optional<MaskHistory::Seed> MaskHistory::find(Time after, Time until) const
{
    auto found = entries_.upper_bound(until);
    if (found == entries_.begin() || (--found)->first <= after)
        return std::nullopt;
    const Entry &entry = found->second;
    return Seed{{entry.mask.unpack(), entry.box, entry.painting.unpack(), entry.strokes,
                 entry.guide.unpack()},
                entry.first};
}

void MaskHistory::trim(Time spared)
{
    size_t total = 0;
    for (const auto &[time, entry] : entries_)
        total += entry.cost();
    auto entry = std::next(entries_.begin());
    while (entry != entries_.end() && (total > kMaxStretches || entries_.size() > kMaxEntries)) {
        if (entry->first == spared) {
            ++entry;
        } else {
            total -= entry->second.cost();
            entry = entries_.erase(entry);
        }
    }
}

} // namespace mrf
