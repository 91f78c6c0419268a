// SPDX-License-Identifier: MIT

#include "classic/connectivity.h"

#include <limits>
#include <numeric>

namespace mrf {
namespace {

constexpr int kNone = -1;

/// For each span, the first span of its connected piece.
std::vector<int> findPieces(const Superpixels &regions)
{
    std::vector<int> parent(regions.spans.size());
    std::iota(parent.begin(), parent.end(), 0);
    const auto rootOf = [&](const Span &span) {
        auto at = static_cast<int>(&span - regions.spans.data());
        while (parent[at] != at)
            at = parent[at] = parent[parent[at]];
        return at;
    };
    forEachTouch(regions.spans, [&](const Span &a, const Span &b, int /*length*/) {
        if (a.region == b.region) {
            const int rootA = rootOf(a);
            const int rootB = rootOf(b);
            parent[std::max(rootA, rootB)] = std::min(rootA, rootB);
        }
    });
    for (int &above : parent)
        above = parent[above];
    return parent;
}

/// For each piece, its region if it is that region's largest, or else kNone.
std::vector<int> keepLargest(const Superpixels &regions, const std::vector<int> &pieceOf)
{
    std::vector<int> area(pieceOf.size(), 0);
    std::vector<int> largest(regions.count(), kNone);
    for (size_t i = 0; i < pieceOf.size(); ++i) {
        const Span &span = regions.spans[i];
        const int piece = pieceOf[i];
        area[piece] += span.end - span.begin;
        int &best = largest[span.region];
        if (best == kNone || area[piece] > area[best])
            best = piece;
    }
    std::vector<int> owner(pieceOf.size(), kNone);
    for (int region = 0; region < regions.count(); ++region)
        if (largest[region] != kNone)
            owner[largest[region]] = region;
    return owner;
}

void joinEqualNeighbours(std::vector<Span> &spans)
{
    size_t last = 0;
    for (size_t i = 1; i < spans.size(); ++i) {
        if (spans[i].begin > 0 && spans[i].region == spans[last].region)
            spans[last].end = spans[i].end;
        else
            spans[++last] = spans[i];
    }
    spans.resize(last + 1);
}

} // namespace

void mergeStrayPieces(Superpixels &regions, const BytePicture &picture)
{
    std::vector<Span> &spans = regions.spans;
    const std::vector<int> pieceOf = findPieces(regions);
    std::vector<int> owner = keepLargest(regions, pieceOf);

    std::vector<std::pair<int, int>> touches; // a stray piece and a piece next to it
    forEachTouch(spans, [&](const Span &a, const Span &b, int /*length*/) {
        const int pieceA = pieceOf[&a - spans.data()];
        const int pieceB = pieceOf[&b - spans.data()];
        if (owner[pieceA] == kNone && pieceA != pieceB)
            touches.emplace_back(pieceA, pieceB);
        if (owner[pieceB] == kNone && pieceA != pieceB)
            touches.emplace_back(pieceB, pieceA);
    });

    // A stray that only touches other strays waits until one of them has an owner.
    std::vector<float> bestGap(spans.size(), std::numeric_limits<float>::max());
    while (!touches.empty()) {
        const std::vector<int> settled = owner;
        for (const auto &[stray, other] : touches) {
            if (settled[other] == kNone)
                continue;
            const Span &top = spans[stray];
            const float gap = colourDistance(colourAt(picture, (top.begin + top.end) / 2, top.y),
                                             regions.colourOf(settled[other]));
            if (gap < bestGap[stray]) {
                bestGap[stray] = gap;
                owner[stray] = settled[other];
            }
        }
        std::erase_if(touches, [&](const auto &touch) { return owner[touch.first] != kNone; });
    }

    for (size_t i = 0; i < spans.size(); ++i)
        spans[i].region = owner[pieceOf[i]];
    joinEqualNeighbours(spans);
}

} // namespace mrf
