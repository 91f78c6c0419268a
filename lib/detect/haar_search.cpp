// SPDX-License-Identifier: MIT

// The constants, the rounding and the windows that are skipped are OpenCV's, since the cascades'
// votes are counted against thresholds that were chosen with it.

#include "detect/haar_search.h"

#include "detect/haar_classifier.h"

namespace mrf {
namespace {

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

std::vector<Box> passingWindows(const HaarCascade &cascade, const PlaneU8 &luma,
                                const std::vector<float> &scales)
{
    std::vector<Box> found;
    const Size largest = reduced(luma.size(), scales.front());
    HaarClassifier classifier(cascade, largest);
    const int stripes =
        (largest.width - cascade.window.width + kColumnsPerStripe) / kColumnsPerStripe;
    for (const float scale : scales) {
        const Size size = reduced(luma.size(), scale);
        const int step = scale >= 2 ? 1 : 2;
        classifier.setPicture(luma, size, step);
        const int rows = size.height + 1 - cascade.window.height;
        // OpenCV's division into stripes can leave out the last row.
        const int rowsPerStripe = std::max((rows / step + stripes - 1) / std::max(stripes, 1), 1);
        const Box window = Box::of(scaled(cascade.window, scale));
        for (int y = 0; y < std::min(rows, stripes * rowsPerStripe * step); y += step) {
            const Plane<int32_t> passed = classifier.stagesPassed(y);
            for (int i = 0; i < passed.width(); i += passed.at(i, 0) == 0 ? 2 : 1)
                if (passed.at(i, 0) == std::ssize(cascade.stages))
                    found.push_back(window.moved(rounded(i * step * scale), rounded(y * scale)));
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
