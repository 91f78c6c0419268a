// SPDX-License-Identifier: MIT

#include "detect/person_search.h"

#include "image/arithmetic.h"
#include "image/colour.h"
#include "image/connected_components.h"
#include "image/downscale.h"
#include "image/exposure_normaliser.h"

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
constexpr float kMinArea = 0.004F;
constexpr float kCertain = 0.9F * 255;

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

PlaneU8 segmentCrop(const SegmentationModel &model, const Image3U8 &image, const Box &box)
{
    const PlaneU8 found = model(ExposureNormaliser()(
        eachChannel(image, [&](const PlaneU8 &plane) { return crop(plane, box); }), 0));
    PlaneU8 probability(image[0].size(), 0);
    if (!found.empty())
        paste(resize(found, box.size()), box.left, box.top, probability);
    return probability;
}

PlaneF meanOverWindows(const SegmentationModel &model, const Image3U8 &image)
{
    const Size size = image[0].size();
    const int width = std::clamp(static_cast<int>(kWindowAspect * static_cast<float>(size.height)),
                                 1, size.width);
    const int steps = std::min((2 * (size.width - width) + width - 1) / width, kMaxWindows - 1);
    PlaneF total(size, 0);
    PlaneF count(size, kNoWeight);
    for (int step = 0; step <= steps; ++step) {
        const int left = (size.width - width) * step / std::max(steps, 1);
        const Box window{left, 0, left + width, size.height};
        total = std::move(total) + toFloats(segmentCrop(model, image, window));
        paste(crop(count, window) + 1.0F, left, 0, count);
    }
    return total / count;
}

/// The box of the largest component of which the model is certain, if that is large enough.
Box certainPerson(const PlaneF &probability, const BlobFilter &isNew)
{
    std::vector<Blob> blobs = connectedComponents(greater(probability, kCertain));
    if (isNew)
        std::erase_if(blobs, std::not_fn(isNew));
    const auto largest = std::ranges::max_element(blobs, {}, &Blob::area);
    const bool found =
        largest != blobs.end() && largest->area > kMinArea * probability.size().area();
    return found ? largest->box : Box();
}

} // namespace

PlaneU8 segmentAround(const SegmentationModel &model, const Image3U8 &image, const Box &person)
{
    return segmentCrop(model, image, cropAround(person, image[0].size()));
}

PlaneU8 findPerson(const SegmentationModel &model, const Image3U8 &image, const BlobFilter &isNew)
{
    Box person = certainPerson(meanOverWindows(model, image), isNew);
    PlaneU8 probability;
    for (int round = 0; round < kRefinements && !person.empty(); ++round) {
        probability = segmentAround(model, image, person);
        person = certainPerson(toFloats(probability), isNew);
    }
    return person.empty() ? PlaneU8() : probability;
}

} // namespace mrf
