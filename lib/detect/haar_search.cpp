// SPDX-License-Identifier: MIT

// The constants, the rounding and the windows that are skipped are OpenCV's, since the cascades'
// votes are counted against thresholds that were chosen with it.

#include "detect/haar_search.h"

namespace mrf {
namespace {

// A window whose standard deviation is not above this is rejected as flat.
constexpr double kMinDeviation = 10;
// Boxes are similar if their sides differ by at most this fraction of their size.
constexpr double kGroupSlack = 0.2;
// A group with fewer boxes is suppressed by any group that contains it.
constexpr int kStrongGroup = 3;
constexpr int kColumnsPerStripe = 32;

template <typename Real>
int rounded(Real value)
{
    return static_cast<int>(std::lrint(value));
}

Size scaled(Size size, float scale)
{
    return {rounded(size.width * scale), rounded(size.height * scale)};
}

Size reduced(Size size, float scale)
{
    return {rounded(size.width / scale), rounded(size.height / scale)};
}

std::vector<float> scalesOf(Size window, Size picture, const HaarSearch &search)
{
    std::vector<float> scales;
    float nearest = 0;
    double leastDistance = INFINITY;
    for (double factor = 1; rounded(window.width * factor) <= picture.width &&
                            rounded(window.height * factor) <= picture.height;
         factor *= search.scaleStep) {
        const auto scale = static_cast<float>(factor);
        const auto [width, height] = scaled(window, scale);
        if (std::min(width, height) >= search.minSide && std::max(width, height) <= search.maxSide)
            scales.push_back(scale);
        const double distance = std::hypot(width - search.minSide, height - search.minSide);
        if (distance < leastDistance) {
            leastDistance = distance;
            nearest = scale;
        }
    }
    if (scales.empty() && nearest > 0)
        scales.push_back(nearest);
    return scales;
}

/// Bilinear interpolation along one axis, with a weight out of 256 for the second sample.
struct Tap {
    int first;
    int second;
    int weight;

    int mix(int a, int b) const { return a * (256 - weight) + b * weight; }
};

std::vector<Tap> tapsOf(int from, int to)
{
    const double step = 1 / (static_cast<double>(to) / from);
    std::vector<Tap> taps(to);
    for (int i = 0; i < to; ++i) {
        const double at = std::clamp(step * (i + 0.5) - 0.5, 0.0, from - 1.0);
        const int first = static_cast<int>(at);
        taps[i] = {first, std::min(first + 1, from - 1), rounded((at - first) * 256)};
    }
    return taps;
}

/// Integral images of a resized image. They may overflow, which cancels in a window's sum.
struct Integrals {
    explicit Integrals(Size largest)
        : sums({largest.width + 1, largest.height + 1}, 0), squares(sums)
    {
    }

    void fill(const PlaneU8 &luma, Size size)
    {
        const std::vector<Tap> columns = tapsOf(luma.width(), size.width);
        const std::vector<Tap> rows = tapsOf(luma.height(), size.height);
        for (int y = 0; y < size.height; ++y) {
            const uint8_t *upper = luma.row(rows[y].first);
            const uint8_t *lower = luma.row(rows[y].second);
            uint32_t sum = 0;
            uint32_t square = 0;
            for (int x = 0; x < size.width; ++x) {
                const Tap &tap = columns[x];
                const int mixed = rows[y].mix(tap.mix(upper[tap.first], upper[tap.second]),
                                              tap.mix(lower[tap.first], lower[tap.second]));
                const uint32_t value = (mixed + (1 << 15)) >> 16;
                sum += value;
                square += value * value;
                sums.at(x + 1, y + 1) = sums.at(x + 1, y) + sum;
                squares.at(x + 1, y + 1) = squares.at(x + 1, y) + square;
            }
        }
    }

    Plane<uint32_t> sums;
    Plane<uint32_t> squares;
};

/// A box's corners as offsets into an integral image.
class Corners {
public:
    Corners() = default;
    Corners(const Box &box, int stride)
        : at_{box.top * stride + box.left, box.top * stride + box.right,
              box.bottom * stride + box.left, box.bottom * stride + box.right}
    {
    }

    uint32_t sum(const uint32_t *origin) const
    {
        return origin[at_[0]] - origin[at_[1]] - origin[at_[2]] + origin[at_[3]];
    }

private:
    std::array<int, 4> at_{};
};

class Classifier {
public:
    static constexpr int kFlat = -1;

    Classifier(const HaarCascade &cascade, const Integrals &integrals)
        : cascade_(cascade), integrals_(integrals), corners_(cascade.nodes.size())
    {
        const auto stride = static_cast<int>(integrals.sums.stride());
        const Box inner = Box::of(cascade.window).grown(-1);
        inner_ = {inner, stride};
        innerArea_ = inner.size().area();
        for (size_t n = 0; n < corners_.size(); ++n)
            for (size_t i = 0; i < corners_[n].size(); ++i)
                corners_[n][i] = {cascade.nodes[n].feature[i].box, stride};
    }

    /// How many stages the window passes, or kFlat.
    int stagesPassed(int x, int y) const
    {
        const uint32_t *origin = &integrals_.sums.at(x, y);
        const double sum = inner_.sum(origin);
        const double spread = innerArea_ * inner_.sum(&integrals_.squares.at(x, y)) - sum * sum;
        if (spread <= 0)
            return kFlat;
        const auto gain = static_cast<float>(1 / std::sqrt(spread));
        if (innerArea_ * gain >= 1 / kMinDeviation)
            return kFlat;

        int passed = 0;
        for (const HaarCascade::Stage &stage : cascade_.stages) {
            double score = 0;
            for (const size_t root : stage.roots)
                score += leafOf(root, origin, gain);
            if (score < stage.threshold)
                break;
            ++passed;
        }
        return passed;
    }

private:
    float leafOf(size_t index, const uint32_t *origin, float gain) const
    {
        while (true) {
            const HaarCascade::Node &node = cascade_.nodes[index];
            const auto term = [&](int i) {
                return node.feature[i].weight * static_cast<int>(corners_[index][i].sum(origin));
            };
            float value = term(0) + term(1);
            if (node.feature[2].weight != 0)
                value += term(2);
            const int side = value * gain < node.threshold ? 0 : 1;
            if (node.next[side] == 0)
                return node.leaf[side];
            index += node.next[side];
        }
    }

    const HaarCascade &cascade_;
    const Integrals &integrals_;
    std::vector<std::array<Corners, 3>> corners_; // of each node's feature
    Corners inner_;
    double innerArea_ = 0;
};

std::vector<Box> passingWindows(const HaarCascade &cascade, const PlaneU8 &luma,
                                const std::vector<float> &scales)
{
    std::vector<Box> found;
    Integrals integrals(reduced(luma.size(), scales.front()));
    const Classifier classifier(cascade, integrals);
    const int stripes =
        (integrals.sums.width() - cascade.window.width + kColumnsPerStripe - 1) / kColumnsPerStripe;
    for (const float scale : scales) {
        const Size size = reduced(luma.size(), scale);
        integrals.fill(luma, size);
        const int step = scale >= 2 ? 1 : 2;
        const int columns = size.width + 1 - cascade.window.width;
        const int rows = size.height + 1 - cascade.window.height;
        // OpenCV's division into stripes can leave out the last row.
        const int rowsPerStripe = std::max((rows / step + stripes - 1) / std::max(stripes, 1), 1);
        const Box window = Box::of(scaled(cascade.window, scale));
        for (int y = 0; y < std::min(rows, stripes * rowsPerStripe * step); y += step) {
            for (int x = 0; x < columns; x += step) {
                const int passed = classifier.stagesPassed(x, y);
                if (passed == std::ssize(cascade.stages))
                    found.push_back(window.moved(rounded(x * scale), rounded(y * scale)));
                else if (passed == 0)
                    x += step;
            }
        }
    }
    return found;
}

bool similar(const Box &a, const Box &b)
{
    const double slack =
        kGroupSlack * (std::min(a.width(), b.width()) + std::min(a.height(), b.height())) / 2;
    return std::max({std::abs(a.left - b.left), std::abs(a.top - b.top),
                     std::abs(a.right - b.right), std::abs(a.bottom - b.bottom)}) <= slack;
}

struct Group {
    Box mean;
    int count;

    bool suppresses(const Group &inner) const
    {
        const int dx = rounded(mean.width() * kGroupSlack);
        const int dy = rounded(mean.height() * kGroupSlack);
        const Box reach{mean.left - dx, mean.top - dy, mean.right + dx, mean.bottom + dy};
        return inner.mean.within(reach) == inner.mean &&
               (count > inner.count || inner.count < kStrongGroup);
    }
};

/// Removes from `boxes` the last one, and all that are transitively similar to it.
Group takeGroup(std::vector<Box> &boxes)
{
    std::vector<Box> members{boxes.back()};
    boxes.pop_back();
    Box total;
    for (size_t i = 0; i < members.size(); ++i) {
        const Box member = members[i];
        const auto linked = std::partition(boxes.begin(), boxes.end(),
                                           [&](const Box &box) { return !similar(box, member); });
        members.insert(members.end(), linked, boxes.end());
        boxes.erase(linked, boxes.end());
        total = {total.left + member.left, total.top + member.top, total.right + member.right,
                 total.bottom + member.bottom};
    }
    const float fraction = 1.0F / members.size();
    return {Box::of(scaled(total.size(), fraction))
                .moved(rounded(total.left * fraction), rounded(total.top * fraction)),
            static_cast<int>(members.size())};
}

std::vector<Box> grouped(std::vector<Box> boxes, int minNeighbours)
{
    std::vector<Group> groups;
    while (!boxes.empty())
        if (const Group group = takeGroup(boxes); group.count > minNeighbours)
            groups.push_back(group);
    for (const Group &group : groups)
        if (std::ranges::none_of(groups, [&](const Group &other) {
                return &other != &group && other.suppresses(group);
            }))
            boxes.push_back(group.mean);
    return boxes;
}

} // namespace

std::vector<Box> detectMultiScale(const HaarCascade &cascade, const PlaneU8 &luma,
                                  const HaarSearch &search)
{
    const std::vector<float> scales = scalesOf(cascade.window, luma.size(), search);
    if (scales.empty())
        return {};
    std::vector<Box> found = passingWindows(cascade, luma, scales);
    if (search.minNeighbours > 0)
        found = grouped(std::move(found), search.minNeighbours);
    for (Box &box : found)
        box = box.within(Box::of(luma.size()));
    return found;
}

} // namespace mrf
