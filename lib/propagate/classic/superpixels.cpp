// SPDX-License-Identifier: MIT

#include "propagate/classic/superpixels.h"

#include <numeric>

#include "image/arithmetic.h"

namespace mrf {
namespace {

/// Keeps each pair once. A region has few neighbours, so a list for each is faster than a hash.
class AdjacencySet {
public:
    explicit AdjacencySet(int regions) : newest_(regions, kNone) {}

    void add(int first, int second)
    {
        for (int at = newest_[first]; at != kNone; at = entries_[at].older)
            if (entries_[at].second == second)
                return;
        entries_.push_back({second, newest_[first]});
        newest_[first] = static_cast<int>(entries_.size()) - 1;
    }

    std::vector<Adjacency> pairs() const
    {
        std::vector<Adjacency> result;
        result.reserve(entries_.size());
        for (int first = 0; first < std::ssize(newest_); ++first)
            for (int at = newest_[first]; at != kNone; at = entries_[at].older)
                result.push_back({first, entries_[at].second});
        return result;
    }

private:
    static constexpr int kNone = -1;

    struct Entry {
        int second;
        int older;
    };

    std::vector<int> newest_;
    std::vector<Entry> entries_;
};

} // namespace

std::vector<Adjacency> bordersOf(const Superpixels &regions)
{
    AdjacencySet touching(regions.count());
    forEachTouch(regions.spans, [&](const Span &a, const Span &b, int /*length*/) {
        if (a.region != b.region)
            touching.add(std::min(a.region, b.region), std::max(a.region, b.region));
    });
    return touching.pairs();
}

PlaneF meanPerRegion(const Superpixels &regions, const PlaneF &pixels)
{
    PlaneF total(regions.lattice(), 0);
    for (const Span &span : regions.spans) {
        const float *row = pixels.row(span.y);
        valueOf(total, span.region) += std::accumulate(row + span.begin, row + span.end, 0.0F);
    }
    return std::move(total) / max(regions.area, 1.0F);
}

PlaneF paint(const Superpixels &regions, const PlaneF &values, const Box &box)
{
    PlaneF result(box.size());
    for (const Span &span : regions.spans) {
        const Box part = Box{span.begin, span.y, span.end, span.y + 1}.within(box);
        if (!part.empty())
            std::fill_n(&result.at(part.left - box.left, part.top - box.top), part.width(),
                        valueOf(values, span.region));
    }
    return result;
}

} // namespace mrf
