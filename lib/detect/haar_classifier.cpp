// SPDX-License-Identifier: MIT

#include "detect/haar_classifier.h"

#include <cmath>
#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "detect/haar_classifier.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

using Features = std::span<const std::array<HaarClassifier::Corners, 3>>;

/// Consecutive windows, one in each lane.
struct Windows {
    const HaarCascade &cascade;
    Features corners;
    const uint32_t *origin;
    FloatVector gain;

    HWY_INLINE FloatVector sumOf(const HaarClassifier::Corners &box) const
    {
        const hn::RebindToUnsigned<Ints> words;
        const auto at = [&](size_t i) HWY_ATTR { return hn::LoadU(words, origin + box[i]); };
        return hn::ConvertTo(kFloats, hn::BitCast(kInts, at(0) - at(1) - at(2) + at(3)));
    }

    /// Takes both branches of a tree, since the lanes differ.
    FloatVector leafOf(size_t index) const
    {
        const HaarCascade::Node &node = cascade.nodes[index];
        auto value = splat(0);
        for (size_t i = 0; i < (node.feature[2].weight != 0 ? 3 : 2); ++i)
            value = hn::MulAdd(splat(node.feature[i].weight), sumOf(corners[index][i]), value);
        const auto branch = [&](size_t side) HWY_ATTR {
            return node.next[side] == 0 ? splat(node.leaf[side]) : leafOf(index + node.next[side]);
        };
        return hn::IfThenElse(value * gain < splat(node.threshold), branch(0), branch(1));
    }
};

} // namespace

/// A gain of 0 marks a flat window, and fills the padding.
void classifyRow(const HaarCascade &cascade, Features corners, const uint32_t *origin,
                 const PlaneF &gains, int32_t *passed)
{
    for (int x = 0; x < gains.width(); x += laneCount()) {
        const Windows windows{cascade, corners, origin + x, load(gains.data() + x)};
        auto alive = windows.gain > splat(0);
        auto count = hn::IfThenZeroElse(alive, splat(HaarClassifier::kFlat));
        for (const HaarCascade::Stage &stage : cascade.stages) {
            if (hn::AllFalse(kFloats, alive))
                break;
            auto score = splat(0);
            for (const size_t root : stage.roots)
                score = score + windows.leafOf(root);
            alive = hn::AndNot(score < splat(stage.threshold), alive);
            count = count + hn::IfThenElseZero(alive, splat(1));
        }
        hn::StoreU(hn::ConvertTo(kInts, count), kInts, passed + x);
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(classifyRow);

namespace {

// A window whose standard deviation is not above this is rejected as flat.
constexpr double kMinDeviation = 10;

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
        taps[i] = {first, std::min(first + 1, from - 1),
                   static_cast<int>(std::lrint((at - first) * 256))};
    }
    return taps;
}

} // namespace

HaarClassifier::HaarClassifier(const HaarCascade &cascade, Size largest)
    : cascade_(cascade), sums_({largest.width + 1, largest.height + 1}, 0), squares_(sums_),
      corners_(cascade.nodes.size())
{
}

/// At a step of 2, a row holds its even columns and then its odd ones. A corner of consecutive
/// windows is then one load.
int HaarClassifier::placeOf(int column) const
{
    return step_ == 1 ? column : column % 2 * static_cast<int>(sums_.stride() / 2) + column / 2;
}

HaarClassifier::Corners HaarClassifier::cornersOf(const Box &box) const
{
    const auto at = [&](int x, int y) { return y * static_cast<int>(sums_.stride()) + placeOf(x); };
    return {at(box.left, box.top), at(box.right, box.top), at(box.left, box.bottom),
            at(box.right, box.bottom)};
}

void HaarClassifier::setPicture(const PlaneU8 &luma, Size size, int step)
{
    if (std::exchange(step_, step) != step) {
        inner_ = cornersOf(Box::of(cascade_.window).grown(-1));
        for (size_t n = 0; n < corners_.size(); ++n)
            for (size_t i = 0; i < corners_[n].size(); ++i)
                corners_[n][i] = cornersOf(cascade_.nodes[n].feature[i].box);
    }
    windows_ = std::max(size.width - cascade_.window.width + step, 0) / step;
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
            const int place = placeOf(x + 1);
            sums_.at(place, y + 1) = sums_.at(place, y) + sum;
            squares_.at(place, y + 1) = squares_.at(place, y) + square;
        }
    }
}

/// What normalises the window's contrast, or 0 if it is flat.
float HaarClassifier::gainOf(int window, int y) const
{
    const auto innerSum = [&](const Plane<uint32_t> &integral) -> double {
        const uint32_t *origin = &integral.at(window, y);
        return origin[inner_[0]] - origin[inner_[1]] - origin[inner_[2]] + origin[inner_[3]];
    };
    const double area = Box::of(cascade_.window).grown(-1).size().area();
    const double sum = innerSum(sums_);
    const double spread = area * innerSum(squares_) - sum * sum;
    const float gain = spread > 0 ? static_cast<float>(1 / std::sqrt(spread)) : 0;
    return area * gain < 1 / kMinDeviation ? gain : 0;
}

Plane<int32_t> HaarClassifier::stagesPassed(int y) const
{
    PlaneF gains({windows_, 1}, 0);
    for (int window = 0; window < windows_; ++window)
        gains.at(window, 0) = gainOf(window, y);
    Plane<int32_t> passed(gains.size());
    HWY_DYNAMIC_DISPATCH(classifyRow)(cascade_, corners_, sums_.row(y), gains, passed.data());
    return passed;
}

} // namespace mrf
#endif
