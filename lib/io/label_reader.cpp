// SPDX-License-Identifier: MIT

#include "io/label_reader.h"

#include <bit>
#include <map>

namespace mrf {
namespace {

// More flat colours than this are a gradient or a photograph.
constexpr size_t kMaxLabels = 64;
// A label has this fraction of its pixels in flat squares of 2x2. The colours of a soft edge do
// not.
constexpr double kMinFlatFraction = 0.1;
// Lossy coding and scaling make flat patches too, so there a label must be more solid, cover this
// fraction of the marked pixels, and differ from a larger one by this many levels.
constexpr double kMinLossyFlatFraction = 0.3;
constexpr double kMinLossyArea = 0.004;
constexpr int kMinLossyDistance = 12;
// The labels' flat areas cover at least this fraction of the marked pixels.
constexpr double kMinCoverage = 0.2;

struct Colour {
    Rgba value{};
    int count = 0;
    int flat = 0;
};

uint32_t keyOf(Rgba pixel)
{
    pixel.alpha = 255;
    return std::bit_cast<uint32_t>(pixel);
}

int distanceBetween(Rgba a, Rgba b)
{
    return std::max(
        {std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue)});
}

bool isFlatAt(const Bitmap &image, int x, int y)
{
    const int right = std::min(x + 1, image.size().width - 1);
    const std::span below = image.row(std::min(y + 1, image.size().height - 1));
    const Rgba pixel = image.row(y)[x];
    return pixel == image.row(y)[right] && pixel == below[x] && pixel == below[right];
}

/// The labels' colours, largest first. `exact` says whether the image has few other colours.
std::vector<Rgba> labelColours(const Bitmap &image, const PlaneU8 &mask, bool &exact)
{
    std::map<uint32_t, Colour> colours;
    double marked = 0;
    for (int y = 0; y < mask.height(); ++y) {
        Colour *last = nullptr;
        for (int x = 0; x < mask.width(); ++x) {
            const Rgba pixel = image.row(y)[x];
            if (mask.at(x, y) <= 127)
                continue;
            if (!last || keyOf(last->value) != keyOf(pixel))
                last = &colours[keyOf(pixel)];
            *last = {pixel, last->count + 1, last->flat + int{isFlatAt(image, x, y)}};
            ++marked;
        }
        if (colours.size() > 1000 * kMaxLabels)
            return {};
    }
    std::vector<Colour> flat;
    for (const auto &[key, colour] : colours)
        if (colour.flat > kMinFlatFraction * colour.count)
            flat.push_back(colour);
    std::ranges::stable_sort(flat, std::greater<>(), &Colour::count);
    exact = colours.size() <= 2 * flat.size();

    std::vector<Rgba> labels;
    double covered = 0;
    for (const Colour &colour : flat) {
        const auto isNear = [&](Rgba other) {
            return distanceBetween(other, colour.value) < kMinLossyDistance;
        };
        if (exact ||
            (colour.flat > kMinLossyFlatFraction * colour.count &&
             colour.count > kMinLossyArea * marked && std::ranges::none_of(labels, isNear))) {
            labels.push_back(colour.value);
            covered += colour.count;
        }
    }
    return labels.size() <= kMaxLabels && covered >= kMinCoverage * marked ? labels
                                                                           : std::vector<Rgba>();
}

/// The palette of PASCAL VOC and DAVIS, which a decoder may have applied already.
std::vector<Rgba> vocPalette()
{
    std::vector<Rgba> palette;
    for (size_t index = 0; index < kMaxLabels; ++index) {
        const auto level = [index](int bit) {
            return static_cast<uint8_t>((index >> bit & 1) << 7 | (index >> (bit + 3) & 1) << 6);
        };
        palette.push_back({level(0), level(1), level(2), 255});
    }
    return palette;
}

std::vector<uint8_t> valuesOf(const std::vector<Rgba> &labels, const std::vector<Rgba> &ownPalette)
{
    const bool grey = std::ranges::all_of(labels, &Rgba::isGrey);
    const std::vector<Rgba> palette = !ownPalette.empty() || grey ? ownPalette : vocPalette();
    std::vector<int> values;
    for (const Rgba label : labels) {
        // DAVIS has 191 where VOC has 192.
        const auto entry = std::ranges::min_element(
            palette, {}, [&](Rgba other) { return distanceBetween(other, label); });
        if (entry != palette.end() && distanceBetween(*entry, label) <= 1)
            values.push_back(static_cast<int>(entry - palette.begin()));
    }
    if (values.size() != labels.size()) {
        values.clear();
        for (const Rgba label : labels)
            values.push_back((77 * label.red + 150 * label.green + 29 * label.blue) >> 8);
    }
    // Equal values, and 0, are moved apart without a change of order.
    std::vector<int *> order;
    order.reserve(values.size());
    for (int &value : values)
        order.push_back(&value);
    std::ranges::stable_sort(order, {}, [](const int *value) { return *value; });
    for (int i = 0, least = 1; i < std::ssize(order); least = *order[i++] + 1)
        *order[i] = std::clamp(*order[i], least, static_cast<int>(256 - std::ssize(order) + i));
    return {values.begin(), values.end()};
}

/// Gives each marked pixel that has no label the nearest one's, or else `fallback`.
void growLabels(const PlaneU8 &mask, uint8_t fallback, PlaneU8 &labels)
{
    const auto [width, height] = mask.size();
    std::vector<std::pair<int, int>> open;
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            if (mask.at(x, y) != 0 && labels.at(x, y) == 0)
                open.emplace_back(x, y);
    constexpr int kMaxRounds = 32;
    std::vector<uint8_t> found;
    for (int round = 0; round < kMaxRounds && !open.empty(); ++round) {
        found.clear();
        for (const auto &[x, y] : open)
            found.push_back(std::max({labels.clampedRow(y - 1)[x], labels.clampedRow(y + 1)[x],
                                      labels.at(std::max(x - 1, 0), y),
                                      labels.at(std::min(x + 1, width - 1), y)}));
        for (size_t i = 0; i < open.size(); ++i)
            labels.at(open[i].first, open[i].second) = found[i];
        std::erase_if(open,
                      [&](std::pair<int, int> at) { return labels.at(at.first, at.second) != 0; });
    }
    for (const auto &[x, y] : open)
        labels.at(x, y) = fallback;
}

} // namespace

PlaneU8 labelsOf(const Bitmap &image, const PlaneU8 &mask)
{
    bool exact = false;
    const std::vector<Rgba> colours = labelColours(image, mask, exact);
    if (colours.empty())
        return {};
    const std::vector<uint8_t> values = valuesOf(colours, image.palette);
    PlaneU8 labels(mask.size(), 0);
    for (int y = 0; y < mask.height(); ++y) {
        for (int x = 0; x < mask.width(); ++x) {
            // The soft edge of one label may pass through another's colour.
            if (mask.at(x, y) == 0 || (!exact && !isFlatAt(image, x, y)))
                continue;
            const auto found = std::ranges::find_if(colours, [&](Rgba colour) {
                return distanceBetween(colour, image.row(y)[x]) <=
                       (exact ? 0 : kMinLossyDistance / 2);
            });
            if (found != colours.end())
                labels.at(x, y) = values[found - colours.begin()];
        }
    }
    growLabels(mask, values.front(), labels);
    return labels;
}

} // namespace mrf
