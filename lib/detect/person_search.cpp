// SPDX-License-Identifier: MIT

#include "detect/person_search.h"

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "image/exposure_normaliser.h"
#include "image/filters.h"

namespace mrf {
namespace {

// The margin leaves room for a hand or a part that the tracker lacks, as a fraction of the size.
constexpr float kMargin = 0.12F;
// The model's input is square, and it does not recognise a person who is stretched much further.
constexpr float kMaxAspect = 1.4F;
// In a whole landscape frame it often marks furniture, so the search uses overlapping windows of
// this aspect ratio.
constexpr float kWindowAspect = 0.9F;
constexpr int kMaxWindows = 7;
// A first guess may be only a head, so the crop is refitted this many times.
constexpr int kRefinements = 2;
// A person covers at least this fraction of the frame, with a probability above the second value.
// Somebody far away reaches only the third until the crop fits.
constexpr float kMinArea = 0.002F;
constexpr float kCertain = 0.9F;
constexpr float kPossible = 0.3F;
// In a close-up, the top of the frame cuts through a head that is this wide, relative to the
// frame's height. Any part that is found of such a head has the second fraction of that height.
constexpr float kMinCloseUpWidth = 0.4F;
constexpr float kMinCloseUpHeight = 0.7F;

Box cropAround(const Box &person, Size size)
{
    const float extent = std::sqrt(static_cast<float>(person.size().area()));
    Box box = person.grown(static_cast<int>(kMargin * extent) + 1).within(Box::of(size));
    const auto shortfall = [](int side, int other) {
        return std::max(static_cast<int>(static_cast<float>(other) / kMaxAspect) - side, 0) / 2;
    };
    const int x = shortfall(box.width(), box.height());
    const int y = shortfall(box.height(), box.width());
    box = {box.left - x, box.top - y, box.right + x, box.bottom + y};
    return box.within(Box::of(size));
}

/// The components above a probability that are large enough, largest first.
std::vector<Blob> blobsAbove(const PlaneF &map, float least, const PersonSearch::BlobFilter &isNew)
{
    std::vector<Blob> blobs = connectedComponents(greater(map, least));
    std::erase_if(blobs, [&](const Blob &blob) {
        return blob.area < kMinArea * map.size().area() || !isNew(blob);
    });
    std::ranges::stable_sort(blobs, std::greater<>(), &Blob::area);
    return blobs;
}

float iouOf(const PlaneF &a, const PlaneF &b)
{
    return sum(min(a, b)) / (sum(max(a, b)) + kNoWeight);
}

} // namespace

PlaneF PersonSearch::segmentCrop(const Box &box, bool mirrored) const
{
    const auto flipped = [mirrored](PlaneU8 plane) {
        if (mirrored)
            mirror(plane);
        return plane;
    };
    const Image3U8 input = ExposureNormaliser()(
        eachChannel(image_, [&](const PlaneU8 &plane) { return flipped(crop(plane, box)); }), 0);
    PlaneF map(image_[0].size(), 0);
    paste(toFloats(resize(flipped(model_(input)), box.size())) / 255.0F, box.left, box.top, map);
    return map;
}

bool PersonSearch::isCloseUp(const PlaneF &mask) const
{
    const auto [width, height] = mask.size();
    return width > height &&
           sum(crop(mask, {0, 1, width, 2})) > kMinCloseUpWidth * static_cast<float>(height);
}

/// A head that fills the frame fits no crop. The frame is padded to a square instead, in two ways,
/// and also stretched to one, since each of these fails on some heads.
PersonSearch::Found PersonSearch::segmentCloseUp() const
{
    const Size size = image_[0].size();
    const Size square{size.width, size.width};
    const Image3U8 exposed = ExposureNormaliser()(image_, 0);
    const auto padded = [&](int top) {
        const PlaneU8 map = model_(eachChannel(exposed, [&](const PlaneU8 &plane) {
            PlaneU8 grey(square, static_cast<uint8_t>(kGrey));
            paste(plane, 0, top, grey);
            return grey;
        }));
        return toFloats(crop(resize(map, square), Box::of(size).moved(0, top))) / 255.0F;
    };
    const PlaneF low = padded(size.width - size.height);
    const PlaneF central = padded((size.width - size.height) / 2);
    const PlaneF stretched = segmentCrop(Box::of(size));
    const float agreement =
        std::max({iouOf(low, central), iouOf(low, stretched), iouOf(central, stretched)});
    // The median, and the agreement to the power that `refine` has.
    const PlaneF median = max(min(low, central), min(max(low, central), stretched));
    return {median, median, std::pow(agreement, 3.0F)};
}

PlaneF PersonSearch::segmentAround(const Box &person, const PlaneF &mask) const
{
    if (person.top == 0 && isCloseUp(mask))
        return segmentCloseUp().map;
    return segmentCrop(cropAround(person, image_[0].size()));
}

std::vector<Box> PersonSearch::scan(const BlobFilter &isNew)
{
    const Size size = image_[0].size();
    const int width = std::clamp(static_cast<int>(kWindowAspect * static_cast<float>(size.height)),
                                 1, size.width);
    const int steps = std::min((2 * (size.width - width) + width - 1) / width, kMaxWindows - 1);
    PlaneF total(size, 0);
    PlaneF count(size, kNoWeight);
    for (int step = 0; step <= steps; ++step) {
        const int left = (size.width - width) * step / std::max(steps, 1);
        const Box window{left, 0, left + width, size.height};
        total = std::move(total) + segmentCrop(window);
        paste(crop(count, window) + 1.0F, left, 0, count);
    }
    scanned_ = total / count;

    std::vector<Box> boxes;
    for (const Blob &blob : blobsAbove(scanned_, kCertain, isNew))
        boxes.push_back(blob.box);
    for (const Blob &blob : blobsAbove(scanned_, kPossible, isNew)) {
        const auto isInside = [&](const Box &box) { return box.within(blob.box) == box; };
        if (std::ranges::none_of(boxes, isInside)) {
            boxes.push_back(blob.box);
            break;
        }
    }
    return boxes;
}

std::optional<PersonSearch::Found> PersonSearch::refine(Box person, const BlobFilter &isNew) const
{
    const Size size = image_[0].size();
    if (size.width > size.height && person.top < size.height / 10 &&
        person.height() > kMinCloseUpHeight * size.height) {
        if (Found found = segmentCloseUp(); isCloseUp(greater(found.map, kCertain)))
            return found;
    }
    PlaneF earlier;
    PlaneF map;
    Box window;
    for (int round = 0; round < kRefinements; ++round) {
        window = cropAround(person, size);
        earlier = std::exchange(map, segmentCrop(window));
        const std::vector<Blob> blobs = blobsAbove(map, kCertain, isNew);
        if (blobs.empty())
            return std::nullopt;
        person = blobs[0].box;
    }
    window = window.joined(cropAround(person, size));
    const auto agreementWith = [&](const PlaneF &other) {
        return iouOf(crop(map, window), crop(other, window));
    };
    const float stability = agreementWith(scanned_) * agreementWith(earlier) *
                            agreementWith(segmentCrop(cropAround(person, size), true));
    return Found{std::move(map), min(std::move(earlier), scanned_ * 2.0F), stability};
}

} // namespace mrf
