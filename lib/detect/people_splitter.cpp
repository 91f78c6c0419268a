// SPDX-License-Identifier: MIT

#include "detect/people_splitter.h"

#include <optional>

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/fg_bg_histogram.h"
#include "image/filters.h"
#include "image/search_region.h"
#include "image/warp.h"
#include "mrf/grid_cut.h"
#include "mrf/pairwise.h"

namespace mrf {
namespace {

// The outline dips between two heads by this fraction of the component's height, or by the second
// beside somebody smaller.
constexpr float kMinDip = 0.2F;
constexpr float kMinSmallDip = 0.03F;
// People of one size each have this fraction of the component, and somebody smaller the second.
constexpr float kMinEqualFraction = 0.3F;
constexpr float kMinSmallFraction = 0.05F;
// Beside somebody of the same size, a peak narrower than this fraction of the other is a raised
// arm.
constexpr float kMinHeadRatio = 0.45F;
// A face that is wider than this fraction of the other's head is no further from the camera.
constexpr float kMaxSmallFace = 0.75F;
constexpr int kMaxSplits = 4;
// In head widths from the middle of the nearer head: the body is certain within the first distance,
// usually ends at the second, and never reaches the third.
constexpr float kTorso = 0.8F;
constexpr float kShoulder = 1.4F;
constexpr float kReach = 2.4F;
constexpr float kCertain = 20;
constexpr float kMaxColourLogit = 2;
constexpr float kPositionLogit = 2; // for each head width

struct Split {
    Point dip;
    Box major; // the heads, down to the dip
    Box minor;
    float minorFraction;
    Box face{}; // the minor person's, if it was needed
};

/// A component's highest row and its area, in each column of its box.
struct Outline {
    explicit Outline(const Blob &blob)
        : box(blob.box), tops(box.width(), box.bottom), areas(box.width(), 0)
    {
        for (const Run &run : blob.runs) {
            for (int x = run.begin - box.left; x < run.end - box.left; ++x) {
                tops[x] = std::min(tops[x], run.y);
                ++areas[x];
            }
        }
    }

    /// The columns around `peak` that rise at least half as far above `dip`.
    Box headAt(int peak, int dip) const
    {
        const int level = (tops[peak] + tops[dip]) / 2;
        Box head{peak, tops[peak], peak + 1, tops[dip]};
        while (head.left > 0 && tops[head.left - 1] <= level)
            --head.left;
        while (head.right < box.width() && tops[head.right] <= level)
            ++head.right;
        return head.moved(box.left, 0);
    }

    Box box;
    std::vector<int> tops;
    std::vector<int> areas;
};

/// The deepest dip that has enough of the component on each side.
std::optional<Split> findDip(const Blob &blob)
{
    const Outline outline(blob);
    const std::vector<int> &tops = outline.tops;
    std::vector<int> rightPeaks(tops.size());
    for (int x = blob.box.width() - 1, peak = x; x >= 0; --x)
        rightPeaks[x] = peak = tops[x] < tops[peak] ? x : peak;

    std::optional<Split> best;
    auto deepest = static_cast<int>(kMinSmallDip * static_cast<float>(blob.box.height()));
    for (int x = 0, leftPeak = 0, leftArea = 0; x < blob.box.width();
         leftArea += outline.areas[x++]) {
        leftPeak = tops[x] < tops[leftPeak] ? x : leftPeak;
        const int depth = tops[x] - std::max(tops[leftPeak], tops[rightPeaks[x]]);
        if (depth <= deepest)
            continue;
        const float left = static_cast<float>(leftArea) / static_cast<float>(blob.area);
        Split split{{static_cast<float>(blob.box.left + x), static_cast<float>(tops[x])},
                    outline.headAt(leftPeak, x),
                    outline.headAt(rightPeaks[x], x),
                    std::min(left, 1 - left)};
        if (left < 0.5F)
            std::swap(split.major, split.minor);
        if (split.minorFraction > kMinSmallFraction) {
            deepest = depth;
            best = split;
        }
    }
    return best;
}

bool areEquals(const Split &split, const Blob &blob)
{
    const auto [narrow, wide] = std::minmax({split.major.width(), split.minor.width()});
    return split.minorFraction > kMinEqualFraction && narrow > kMinHeadRatio * wide &&
           std::min(split.major.height(), split.minor.height()) > kMinDip * blob.box.height();
}

/// Most of the minor head may be below the dip, so the major one gives the size of the search.
Box findMinorFace(const Split &split, const FaceSearch &findFace)
{
    const int middle = (split.minor.left + split.minor.right) / 2;
    const int width = split.major.width();
    const Box face = findFace({middle - width * 2 / 3, split.minor.top, middle + width * 2 / 3,
                               split.minor.top + width * 3 / 2});
    const int column = (face.left + face.right) / 2;
    return (column < split.dip.x) == (middle < split.dip.x) ? face : Box();
}

/// The major person's labels in `view`, by a minimum cut on colour and on distance from the heads.
PlaneF labelMajor(const Split &split, const PlaneF &both, const Image3F &picture, const Roi &view)
{
    const auto middleOf = [](const Box &head) { return (head.left + head.right) / 2.0F; };
    const float middle = middleOf(split.major);
    const float unit = std::copysign(split.major.width(), middleOf(split.minor) - middle);
    const auto towardsMinor = [&](float column) { return (column - middle) / unit; };
    const Point first = view.toParent(Point{0.5F, 0.5F});
    const PlaneF x = (columnIndices(view.size) * view.step + (first.x - middle)) / unit;
    const PlaneF y = rowIndices(view.size) * view.step + first.y;
    const PlaneF aboveDip = greater(split.dip.y, y);

    const float dip = towardsMinor(split.dip.x);
    const PlaneF beyondDip = greater(x, dip);
    const float chin = std::max(split.dip.y, static_cast<float>(split.face.bottom));
    const PlaneF major = max(greater(std::min(kTorso, dip), x), aboveDip * (1.0F - beyondDip));
    const PlaneF minor = max(max(greater(x, std::max(kReach, dip)), aboveDip * beyondDip),
                             greater(chin, y) * greater(x, towardsMinor(middleOf(split.minor))));
    const PlaneF likelyMinor =
        max(minor, greater(x, std::max(towardsMinor(middleOf(split.minor)), kShoulder)));

    const Bins bins = quantiseColours(picture);
    const PlaneF colour = FgBgHistogram::of(bins, both * major, both * likelyMinor).logits(bins);
    const float boundary = split.minorFraction > kMinEqualFraction ? dip : std::max(dip, kShoulder);
    const PlaneF unary = clampAbs(colour, kMaxColourLogit) + (boundary - x) * kPositionLogit +
                         (major - minor) * kCertain;
    const EdgeWeights edges = pairwiseWeights(picture);
    GridGraph graph{unary * both,
                    edges.right * both * shifted(both, 1, 0),
                    edges.down * both * shifted(both, 0, 1),
                    {}};
    return GridCut().solve(graph);
}

void separate(const Split &split, const Blob &blob, const Image3U8 &image, PlaneF &probability)
{
    const Size size = probability.size();
    PlaneF inBlob(size, 0);
    blob.paint(inBlob, 1);
    const Roi view = chooseSearchRegion(blob.box, 0, size).coarse;
    const PlaneF both = greater(cropResize(inBlob, view), 0.0F);
    const PlaneF labels = labelMajor(split, both, cropResize(image, view), view);
    const auto atFullSize = [&](const PlaneF &plane) {
        return resampleRoi(plane * both, view, Roi::covering(size, 1), 0);
    };
    const PlaneF major = greater(atFullSize(labels), atFullSize(1.0F - labels)) * inBlob;
    const PlaneF rim = greater(blur3x3(blur3x3(major)), 0.0F) * (inBlob - major);
    probability = std::move(probability) * (1.0F - rim);
}

} // namespace

void splitPeople(PlaneF &probability, const Image3U8 &image, const FaceSearch &findFace,
                 bool equalsToo)
{
    for (int splits = 0; splits < kMaxSplits; ++splits) {
        const std::vector<Blob> blobs = connectedComponents(probability);
        const auto largest = std::ranges::max_element(blobs, {}, &Blob::area);
        std::optional<Split> split = blobs.empty() ? std::nullopt : findDip(*largest);
        if (!split)
            return;
        if (!areEquals(*split, *largest)) {
            split->face = findMinorFace(*split, findFace);
            if (split->face.empty() ||
                (!equalsToo && split->face.width() > kMaxSmallFace * split->major.width()))
                return;
        } else if (!equalsToo) {
            return;
        }
        separate(*split, *largest, image, probability);
    }
}

} // namespace mrf
