// SPDX-License-Identifier: MIT

#include "composite/fit_backdrop.h"

#include "composite/encode_colour.h"
#include "image/downscale.h"

namespace mrf {
namespace {

/// R, G and B of the largest centred crop that has this aspect ratio.
Image3U8 centreCrop(const Bitmap &image, double aspect)
{
    const auto [width, height] = image.size();
    const Size cropped{static_cast<int>(std::clamp<double>(std::round(height * aspect), 1, width)),
                       static_cast<int>(std::clamp<double>(std::round(width / aspect), 1, height))};
    Image3U8 planes{PlaneU8(cropped), PlaneU8(cropped), PlaneU8(cropped)};
    for (int y = 0; y < cropped.height; ++y) {
        const auto row =
            image.row((height - cropped.height) / 2 + y).subspan((width - cropped.width) / 2);
        for (int x = 0; x < cropped.width; ++x) {
            planes[0].at(x, y) = row[x].red;
            planes[1].at(x, y) = row[x].green;
            planes[2].at(x, y) = row[x].blue;
        }
    }
    return planes;
}

/// Resizes an upright plane, and reorients it to the frame's storage order.
PlaneU8 toStored(const PlaneU8 &plane, Size size, Orientation orientation)
{
    const PlaneU8 upright =
        resize(plane, orientation.transpose ? Size{size.height, size.width} : size);
    PlaneU8 stored(size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const int u = orientation.transpose ? y : x;
            const int v = orientation.transpose ? x : y;
            stored.at(x, y) = upright.at(orientation.flipX ? upright.width() - 1 - u : u,
                                         orientation.flipY ? upright.height() - 1 - v : v);
        }
    }
    return stored;
}

} // namespace

Image3U8 fitBackdrop(const Bitmap &image, const MutableFrameView &canvas, int depth,
                     const Presentation &presentation)
{
    const Orientation orientation = presentation.orientation;
    const double aspect = presentation.pixelAspect * canvas.size.width / canvas.size.height;
    const Image3U8 cropped = centreCrop(image, orientation.transpose ? 1 / aspect : aspect);
    Image3U8 backdrop;
    // Components of one size are encoded together.
    for (size_t first = 0, end = 0; first < 3; first = end) {
        const Size size = samplesOf(canvas.components[first], canvas.size);
        for (; end < 3 && samplesOf(canvas.components[end], canvas.size) == size; ++end)
            backdrop[end] = PlaneU8({size.width * bytesPerSample(depth), size.height});
        const Image3U8 rgb = eachChannel(
            cropped, [&](const PlaneU8 &plane) { return toStored(plane, size, orientation); });
        for (int y = 0; y < size.height; ++y) {
            for (int x = 0; x < size.width; ++x) {
                const std::array samples =
                    encodeColour({rgb[0].at(x, y), rgb[1].at(x, y), rgb[2].at(x, y)},
                                 canvas.colourimetry, depth);
                for (size_t c = first; c < end; ++c)
                    storeSample(samples[c], depth, backdrop[c].row(y), x);
            }
        }
    }
    return backdrop;
}

} // namespace mrf
