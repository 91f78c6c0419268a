// SPDX-License-Identifier: MIT

#include "composite/fit_backdrop.h"

#include "image/downscale.h"

namespace mrf {
namespace {

/// One value of each pixel within `box`, resized, and in the frame's storage order.
template <typename Select>
PlaneU8 storedPlane(const Bitmap &image, const Box &box, Size size, Orientation orientation,
                    Select select)
{
    PlaneU8 upright(box.size());
    for (int y = 0; y < box.height(); ++y)
        std::ranges::transform(image.row(box.top + y).subspan(box.left, box.width()),
                               upright.row(y), select);
    upright = resize(upright, orientation.apply(size));
    if (orientation == Orientation{})
        return upright;
    PlaneU8 stored(size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const auto [column, row] = orientation.uprightAt(x, y, upright.size());
            stored.at(x, y) = upright.at(column, row);
        }
    }
    return stored;
}

} // namespace

BackdropFormat::BackdropFormat(const MutableFrameView &canvas, int depth, Presentation presentation)
    : colourimetry(canvas.colourimetry), depth(depth), presentation(presentation)
{
    for (size_t c = 0; c < 3; ++c)
        components[c] = samplesOf(canvas.components[c], canvas.size);
}

Size BackdropFormat::displayed() const
{
    const auto [width, height] = components[0];
    const double wide = std::clamp(width * presentation.pixelAspect, 1.0, 1e6);
    return presentation.orientation.apply({static_cast<int>(std::lround(wide)), height});
}

Image3U8 Backdrop::over(ByteColour rgb, const BackdropFormat &format) const
{
    const std::array colour = encodeColour(rgb, format.colourimetry, format.depth);
    Image3U8 result = samples;
    for (size_t c = 0; c < 3; ++c) {
        for (int y = 0; y < alpha[c].height(); ++y) {
            const uint8_t *cover = alpha[c].row(y);
            uint8_t *row = result[c].row(y);
            for (ptrdiff_t x = 0, width = alpha[c].width(); x < width; ++x) {
                const int own = format.depth > 8 ? loadWide(row + 2 * x) : row[x];
                storeSample((own * cover[x] + colour[c] * (255 - cover[x]) + 127) / 255,
                            format.depth, row, x);
            }
        }
    }
    return result;
}

Box centreCrop(Size image, double aspect)
{
    const auto [width, height] = image;
    const Size size{static_cast<int>(std::clamp<double>(std::round(height * aspect), 1, width)),
                    static_cast<int>(std::clamp<double>(std::round(width / aspect), 1, height))};
    return Box::of(size).moved((width - size.width) / 2, (height - size.height) / 2);
}

Backdrop fitBackdrop(const Bitmap &image, const BackdropFormat &format)
{
    const Size shown = format.displayed();
    const Box box = centreCrop(image.size(), static_cast<double>(shown.width) / shown.height);
    const bool opaque =
        std::ranges::all_of(image.pixels(), [](Rgba pixel) { return pixel.alpha == 255; });
    Backdrop backdrop;
    // Components of one size are encoded together.
    for (size_t first = 0, end = 0; first < 3; first = end) {
        const Size size = format.components[first];
        const auto planeOf = [&](auto select) {
            return storedPlane(image, box, size, format.presentation.orientation, select);
        };
        // Premultiplied, so that erased pixels do not tint their neighbours.
        const auto channel = [&](uint8_t Rgba::*member) {
            return planeOf([member](Rgba pixel) {
                return static_cast<uint8_t>((pixel.*member * pixel.alpha + 127) / 255);
            });
        };
        const Image3U8 rgb{channel(&Rgba::red), channel(&Rgba::green), channel(&Rgba::blue)};
        const PlaneU8 alpha = opaque ? PlaneU8() : planeOf([](Rgba pixel) { return pixel.alpha; });
        for (; end < 3 && format.components[end] == size; ++end) {
            backdrop.samples[end] =
                PlaneU8({size.width * bytesPerSample(format.depth), size.height});
            backdrop.alpha[end] = alpha;
        }
        for (int y = 0; y < size.height; ++y) {
            for (int x = 0; x < size.width; ++x) {
                ByteColour colour{rgb[0].at(x, y), rgb[1].at(x, y), rgb[2].at(x, y)};
                if (const int cover = opaque ? 255 : alpha.at(x, y); cover != 0 && cover != 255)
                    for (uint8_t &level : colour)
                        level =
                            static_cast<uint8_t>(std::min((level * 255 + cover / 2) / cover, 255));
                const std::array samples = encodeColour(colour, format.colourimetry, format.depth);
                for (size_t c = first; c < end; ++c)
                    storeSample(samples[c], format.depth, backdrop.samples[c].row(y), x);
            }
        }
    }
    return backdrop;
}

} // namespace mrf
