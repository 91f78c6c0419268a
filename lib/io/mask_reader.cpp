// SPDX-License-Identifier: MIT

#include "io/mask_reader.h"

#include <numeric>
#include <optional>
#include <vector>

namespace mrf {
namespace {

// Video black is 16, and lossy coding shifts it.
constexpr int kMaxBlack = 32;
// Flat areas this close to black are coding noise or a blur's tail, unless the whole image is flat.
constexpr int kNoiseMargin = 24;
// A level is a label if this fraction of its pixels is in flat areas. Edge levels have none there.
constexpr double kMinFlatFraction = 0.25;
// More flat levels than this are a gradient.
constexpr size_t kMaxLabels = 64;
// Ringing is detected by the fraction of faint pixels that are local maxima. Its amplitude stays
// within the second fraction of the contrast.
constexpr double kMinRingingPeaks = 0.02;
constexpr float kRingingHeight = 0.25F;
// An image with no level above this holds labels, not probabilities.
constexpr uint8_t kMaxBinaryLevel = 1;
// So does an image in which some pixel has |red - green| + |blue - green| above this.
constexpr int kMaxTint = 100;
// Alpha is only a frame around a mask in the colours if the opaque part fills this much of its
// bounding box, and that fills this much of the image.
constexpr double kMinRectangleFill = 0.85;
constexpr double kMinRectangleArea = 0.4;
// The colours are a mask if this much of them is black, white or flat, and this much is black.
constexpr double kMinPlainFraction = 0.9;
constexpr double kMinBlackFraction = 0.05;
// PASCAL VOC's colour for the palette's last entry, which marks pixels that have no label.
constexpr Rgba kVocVoid{224, 224, 192, 255};
// A mask is suspect if it marks this much of the image, or of its top, left and right borders.
constexpr double kNearlyFull = 0.95;
constexpr double kInvertedBorder = 0.8;
// Allows for sizes that were rounded to even, or to macroblocks.
constexpr double kAspectTolerance = 0.02;

using Histogram = std::array<int, 256>;

struct Levels {
    Histogram all{};
    Histogram flat{};  // pixels equal to their four neighbours
    Histogram peaks{}; // pixels above their four neighbours
    std::vector<int> used;
    std::vector<int> labels;

    explicit Levels(const PlaneU8 &plane)
    {
        const int last = plane.width() - 1;
        for (int y = 0; y < plane.height(); ++y) {
            const uint8_t *upper = plane.clampedRow(y - 1);
            const uint8_t *row = plane.row(y);
            const uint8_t *lower = plane.clampedRow(y + 1);
            for (int x = 0; x <= last; ++x) {
                const auto [lowest, highest] = std::minmax(
                    {upper[x], lower[x], row[std::max(x - 1, 0)], row[std::min(x + 1, last)]});
                ++all[row[x]];
                if (lowest == row[x] && highest == row[x])
                    ++flat[row[x]];
                else if (row[x] > highest)
                    ++peaks[row[x]];
            }
        }
        for (int level = 0; level < 256; ++level) {
            if (all[level] > 0)
                used.push_back(level);
            if (flat[level] > kMinFlatFraction * all[level])
                labels.push_back(level);
        }
    }

    /// In a noise-free label map, even level 1 is a label. Returns the lowest non-zero label of
    /// such a map, and 0 for any other image.
    int exactLabel() const
    {
        if (used.back() <= kMaxBinaryLevel || (used.front() == 0 && used.back() <= kNoiseMargin))
            return 1;
        const bool clean = labels.size() <= kMaxLabels && 2 * labels.size() > used.size();
        return clean && labels.size() > 1 && labels.front() == 0 ? labels[1] : 0;
    }

    int black() const
    {
        return static_cast<int>(std::max_element(all.begin(), all.begin() + kMaxBlack + 1) -
                                all.begin());
    }

    /// The lowest level that is fully foreground.
    int white(int black) const
    {
        const int floor = black + kNoiseMargin;
        const auto label = std::upper_bound(labels.begin(), labels.end(), floor);
        if (label != labels.end() && labels.size() <= kMaxLabels)
            return *label;
        return used.back() > floor ? used.back() : 255;
    }

    bool hasRinging(int black, int white) const
    {
        const auto faint = [&](const Histogram &counts) {
            return std::accumulate(&counts[black + 1], &counts[(black + white) / 2 + 1], 0);
        };
        return faint(peaks) > kMinRingingPeaks * faint(all);
    }
};

template <typename Select>
PlaneU8 extract(const Bitmap &image, Select select)
{
    PlaneU8 plane(image.size());
    for (int y = 0; y < plane.height(); ++y)
        std::transform(image.row(y).begin(), image.row(y).end(), plane.row(y), select);
    return plane;
}

/// The maximum of R, G and B. In luma, a blue label would be almost black. Pixels with less than
/// half the alpha `opaque`, or of the colour `none`, are black.
PlaneU8 brightnessOf(const Bitmap &image, int opaque = 0, std::optional<Rgba> none = {})
{
    return extract(image, [=](Rgba pixel) -> uint8_t {
        return pixel == none || 2 * pixel.alpha < opaque ? 0 : pixel.brightest();
    });
}

/// Maps `low` to 0 and `high` to 255.
PlaneU8 stretch(PlaneU8 plane, float low, float high)
{
    std::array<uint8_t, 256> table{};
    for (size_t level = 0; level < table.size(); ++level) {
        const float fraction = (static_cast<float>(level) - low) / (high - low);
        table[level] = static_cast<uint8_t>(std::lround(255 * std::clamp(fraction, 0.0F, 1.0F)));
    }
    for (int y = 0; y < plane.height(); ++y)
        for (uint8_t &sample : std::span(plane.row(y), plane.width()))
            sample = table[sample];
    return plane;
}

PlaneU8 maskOfBrightness(PlaneU8 brightness)
{
    const Levels levels(brightness);
    if (const int label = levels.exactLabel())
        return stretch(std::move(brightness), 0, static_cast<float>(label));
    const int black = levels.black();
    const int white = levels.white(black);
    const bool blank = levels.used.back() <= black + kNoiseMargin;
    const float margin = blank || levels.hasRinging(black, white)
                             ? kRingingHeight * static_cast<float>(white - black)
                             : 0;
    return stretch(std::move(brightness), static_cast<float>(black) + margin,
                   static_cast<float>(white) - margin);
}

/// Whether transparency only trims a picture of a mask, as a screenshot's rounded corners do.
bool alphaOnlyFramesAMask(const Bitmap &image)
{
    Box bounds;
    double opaque = 0, black = 0, plain = 0;
    for (int y = 0; y < image.size().height; ++y) {
        const std::span row = image.row(y);
        for (int x = 0; x < image.size().width; ++x) {
            if (row[x].isClear())
                continue;
            const int level = row[x].brightest();
            bounds = bounds.joined({x, y, x + 1, y + 1});
            ++opaque;
            black += level <= kMaxBlack;
            plain +=
                level <= kMaxBlack || level >= 255 - kMaxBlack || row[x] == row[std::max(x - 1, 0)];
        }
    }
    const double area = bounds.size().area();
    return opaque >= kMinRectangleFill * area && area >= kMinRectangleArea * image.size().area() &&
           plain >= kMinPlainFraction * opaque && black >= kMinBlackFraction * opaque &&
           black < opaque;
}

/// The colour that stands for "no label" in a label map, if there is one: the last of a palette of
/// 256 colours. A map with no other label uses it for the subject.
std::optional<Rgba> voidColourOf(const Bitmap &image)
{
    const std::vector<Rgba> &palette = image.palette;
    const Rgba candidate = palette.size() == 256 ? palette.back() : kVocVoid;
    if (candidate != kVocVoid &&
        (std::ranges::count(palette, candidate) > 1 || std::ranges::all_of(palette, &Rgba::isGrey)))
        return std::nullopt;
    std::vector<Rgba> labels{{0, 0, 0, 255}, candidate};
    for (const Rgba &pixel : image.pixels()) {
        if (std::ranges::find(labels, pixel) == labels.end())
            labels.push_back(pixel);
        if (labels.size() > kMaxLabels)
            return std::nullopt;
    }
    return labels.size() > 2 ? std::optional(candidate) : std::nullopt;
}

/// The fraction of the top, left and right borders that is marked. A subject often fills the
/// bottom.
double markedBorder(const PlaneU8 &mask)
{
    const auto [width, height] = mask.size();
    double marked = 0;
    for (int x = 0; x < width; ++x)
        marked += mask.at(x, 0) > 127;
    for (int y = 0; y < height; ++y)
        marked += (mask.at(0, y) > 127) + (mask.at(width - 1, y) > 127);
    return marked / (width + 2 * height);
}

bool hasAspect(Size mask, double aspect)
{
    const double error = std::abs(mask.width - mask.height * aspect);
    return error <= std::max(kAspectTolerance * mask.width, (1 + aspect) / 2);
}

// A stroke's channel exceeds both others by this difference and by this ratio. Few colours in a
// photograph are as saturated, so strokes may be painted on the frame itself.
constexpr int kMinExcess = 100;
constexpr int kMinRatio = 2;

bool dominates(int colour, int other, int another)
{
    const int strongestOther = std::max(other, another);
    return colour >= strongestOther + kMinExcess && colour >= kMinRatio * strongestOther;
}

} // namespace

PlaneU8 maskOf(const Bitmap &image)
{
    uint8_t minAlpha = 255;
    uint8_t maxAlpha = 0;
    for (const Rgba &pixel : image.pixels()) {
        minAlpha = std::min(minAlpha, pixel.alpha);
        maxAlpha = std::max(maxAlpha, pixel.alpha);
    }
    if (maxAlpha == 0)
        return {image.size(), 0};
    if (2 * minAlpha < maxAlpha && !alphaOnlyFramesAMask(image))
        return stretch(extract(image, [](Rgba pixel) { return pixel.alpha; }), minAlpha, maxAlpha);
    return maskOfBrightness(brightnessOf(image, maxAlpha, voidColourOf(image)));
}

PlaneU8 probabilityOf(const Bitmap &image)
{
    const auto graded = [](Rgba pixel) { return pixel.green > kMaxBinaryLevel; };
    const auto coloured = [](Rgba pixel) {
        return std::abs(pixel.red - pixel.green) + std::abs(pixel.blue - pixel.green) > kMaxTint;
    };
    const auto pixels = image.pixels();
    if (std::ranges::any_of(pixels, &Rgba::isClear) || std::ranges::none_of(pixels, graded) ||
        std::ranges::any_of(pixels, coloured))
        return maskOf(image);
    return brightnessOf(image);
}

MaskFault findFault(const PlaneU8 &mask, Size frame, double pixelAspect)
{
    int marked = 0;
    for (int y = 0; y < mask.height(); ++y)
        marked += static_cast<int>(std::count_if(mask.row(y), mask.row(y) + mask.width(),
                                                 [](uint8_t alpha) { return alpha > 127; }));
    if (marked == 0)
        return MaskFault::Empty;
    if (marked == mask.size().area())
        return MaskFault::Full;
    if (marked > kNearlyFull * mask.size().area())
        return MaskFault::NearlyFull;
    if (markedBorder(mask) > kInvertedBorder)
        return MaskFault::Inverted;
    return fitsFrame(mask.size(), frame, pixelAspect) ? MaskFault::None : MaskFault::OtherShape;
}

bool fitsFrame(Size image, Size frame, double pixelAspect)
{
    const double stored = static_cast<double>(frame.width) / frame.height;
    return hasAspect(image, stored) || hasAspect(image, stored * pixelAspect);
}

PlaneU8 strokeMaskOf(const Bitmap &image)
{
    PlaneU8 strokeMask(image.size());
    bool painted = false;
    for (int y = 0; y < strokeMask.height(); ++y) {
        std::ranges::transform(image.row(y), strokeMask.row(y), [&](Rgba pixel) -> uint8_t {
            const bool green = dominates(pixel.green, pixel.red, pixel.blue);
            if (pixel.isClear() || (!green && !dominates(pixel.red, pixel.green, pixel.blue)))
                return kUnpainted;
            painted = true;
            return green ? 255 : 0;
        });
    }
    return painted ? strokeMask : PlaneU8();
}

} // namespace mrf
