// SPDX-License-Identifier: MIT

#include "propagate/classic/superpixels.h"

#include <limits>
#include <numeric>

namespace mrf {
namespace {

constexpr int kNone = -1;

/// For each span, the first span of its connected piece, by union-find.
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
    for (int &root : parent)
        root = parent[root];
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

/// Gives each stray piece that touches kept ones the region of the one nearest in colour.
std::vector<int> assignByColour(const Superpixels &regions, const Image3U8 &picture,
                                const std::vector<int> &pieceOf, const std::vector<int> &kept)
{
    std::vector<Colour> colours(regions.count());
    for (int region = 0; region < regions.count(); ++region)
        colours[region] = regions.colourOf(region);
    std::vector<int> owner = kept;
    std::vector<float> bestDistance(kept.size(), std::numeric_limits<float>::max());
    forEachTouch(regions.spans, [&](const Span &a, const Span &b, int /*length*/) {
        const int pieceA = pieceOf[&a - regions.spans.data()];
        const int pieceB = pieceOf[&b - regions.spans.data()];
        if ((kept[pieceA] == kNone) == (kept[pieceB] == kNone))
            return;
        const int stray = kept[pieceA] == kNone ? pieceA : pieceB;
        const int region = std::max(kept[pieceA], kept[pieceB]);
        const Span &top = regions.spans[stray];
        const float distance =
            colourDistance(colourAt(picture, (top.begin + top.end) / 2, top.y), colours[region]);
        if (distance < bestDistance[stray]) {
            bestDistance[stray] = distance;
            owner[stray] = region;
        }
    });
    return owner;
}

/// A piece that still has no owner joins the span to its left or, at the start of a row, the one
/// above. Those at the very start of the image join the first piece that has one.
void assignSpans(std::vector<Span> &spans, const std::vector<int> &pieceOf, std::vector<int> &owner)
{
    int left =
        *std::find_if(owner.begin(), owner.end(), [](int region) { return region != kNone; });
    int above = left;
    for (size_t i = 0; i < spans.size(); ++i) {
        const bool startsRow = spans[i].begin == 0;
        int &region = owner[pieceOf[i]];
        if (region == kNone)
            region = startsRow ? above : left;
        left = spans[i].region = region;
        if (startsRow)
            above = region;
    }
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

void mergeStrayPieces(Superpixels &regions, const Image3U8 &picture)
{
    const std::vector<int> pieceOf = findPieces(regions);
    std::vector<int> owner =
        assignByColour(regions, picture, pieceOf, keepLargest(regions, pieceOf));
    assignSpans(regions.spans, pieceOf, owner);
    joinEqualNeighbours(regions.spans);
}

} // namespace mrf
