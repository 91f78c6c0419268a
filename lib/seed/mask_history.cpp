// SPDX-License-Identifier: MIT

#include "seed/mask_history.h"

namespace mrf {
namespace {

// At most 1 MB, which is some fifty hard-edged 1080p masks.
constexpr size_t kMaxStretches = 250'000;
constexpr size_t kMaxEntries = 64;

} // namespace

void MaskHistory::record(Time time, const BytePlane &mask, bool first)
{
    Entry entry{mask.size(), {}, first};
    for (int y = 0; y < mask.height(); ++y) {
        const uint8_t *end = mask.row(y) + mask.width();
        for (const uint8_t *at = mask.row(y); at != end;) {
            const uint8_t *next =
                std::find_if(at, end, [at](uint8_t alpha) { return alpha != *at; });
            entry.stretches.push_back({static_cast<uint16_t>(next - at), *at});
            at = next;
        }
    }
    entry.stretches.shrink_to_fit();
    entries_.insert_or_assign(time, std::move(entry));
    trim(time);
}

std::optional<MaskHistory::Seed> MaskHistory::find(Time after, Time until) const
{
    auto found = entries_.upper_bound(until);
    if (found == entries_.begin() || (--found)->first <= after)
        return std::nullopt;

    const Entry &entry = found->second;
    BytePlane mask(entry.size);
    auto stretch = entry.stretches.begin();
    for (int y = 0; y < mask.height(); ++y)
        for (int x = 0; x < mask.width(); x += stretch->length, ++stretch)
            std::fill_n(mask.row(y) + x, stretch->length, stretch->alpha);
    return Seed{std::move(mask), entry.first};
}

void MaskHistory::trim(Time spared)
{
    size_t total = 0;
    for (const auto &[time, entry] : entries_)
        total += entry.stretches.size();
    auto entry = std::next(entries_.begin());
    while (entry != entries_.end() && (total > kMaxStretches || entries_.size() > kMaxEntries)) {
        if (entry->first == spared) {
            ++entry;
        } else {
            total -= entry->second.stretches.size();
            entry = entries_.erase(entry);
        }
    }
}

} // namespace mrf
