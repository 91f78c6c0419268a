// SPDX-License-Identifier: MIT

#include "composite/fit_backdrop.h"

#include "composite/lens_blur.h"
#include "image/downscale.h"

namespace mrf {
namespace {

// At full strength, the radius of the circle of confusion is this fraction of the shorter side.
constexpr double kWidestDefocus = 1.0 / 32;

/// The largest centred part of an image that has this aspect ratio. Even offsets keep chroma in
/// place.
Box centreCrop(Size image, double aspect)
{
    const auto [width, height] = image;
    const Size size{static_cast<int>(std::clamp<double>(std::round(height * aspect), 1, width)),
                    static_cast<int>(std::clamp<double>(std::round(width / aspect), 1, height))};
    return Box::of(size).moved((width - size.width) / 4 * 2, (height - size.height) / 4 * 2);
}

/// Of a stored image in square pixels, after `turn`.
double aspectOf(Size size, double pixelAspect, Orientation turn)
{
    const double aspect = pixelAspect * size.width / size.height;
    return turn.transpose ? 1 / aspect : aspect;
}

/// Puts a premultiplied picture over a colour.
Image3U8 flattened(const BackdropView &backdrop, ByteColour rgb)
{
    const Size size = backdrop.picture.size;
    Image3U8 result;
    for (size_t c = 0; c < 3; ++c) {
        result[c] = readSamples(backdrop.picture.components[c], size);
        for (int y = 0; y < size.height; ++y) {
            uint8_t *row = result[c].row(y);
            std::transform(row, row + size.width, backdrop.alpha.row(y), row,
                           [behind = rgb[c]](int own, int alpha) {
                               return std::min(own + (behind * (255 - alpha) + 127) / 255, 255);
                           });
        }
    }
    return result;
}

} // namespace

BackdropFormat::BackdropFormat(const MutableFrameView &canvas, int depth, Presentation presentation)
    : size(canvas.size), shiftX(canvas.components[1].shiftX), shiftY(canvas.components[1].shiftY),
      colourimetry(canvas.colourimetry), depth(depth), presentation(presentation)
{
}

Size BackdropFormat::displayed() const
{
    const double wide = std::clamp(size.width * presentation.pixelAspect, 1.0, 1e6);
    return presentation.orientation.apply({static_cast<int>(std::lround(wide)), size.height});
}

Placement::Placement(Size image, Presentation presentation, const BackdropFormat &format, Fit fit)
    : turn(presentation.orientation.then(format.presentation.orientation.inverse())),
      crop(Box::of(image)), box(Box::of(format.size))
{
    const double own = presentation.pixelAspect;
    const double frames = format.presentation.pixelAspect;
    if (fit == Fit::Cover)
        crop = centreCrop(image, aspectOf(format.size, frames, turn) / own);
    else
        box = centreCrop(format.size, aspectOf(image, own, turn) / frames);
}

FittedPicture::FittedPicture(const Bitmap &image, const BackdropFormat &format, Fit fit)
{
    const Placement placement(image.size(), {}, format, fit);
    const auto planeOf = [&](auto select) {
        const Box &crop = placement.crop;
        PlaneU8 upright(crop.size());
        for (int y = 0; y < crop.height(); ++y)
            std::ranges::transform(image.row(crop.top + y).subspan(crop.left, crop.width()),
                                   upright.row(y), select);
        return placement.turn.apply(resize(upright, placement.scaled()));
    };
    // Premultiplied, so that erased pixels do not tint their neighbours.
    const auto channel = [&](uint8_t Rgba::*member) {
        return planeOf([member](Rgba pixel) {
            return static_cast<uint8_t>((pixel.*member * pixel.alpha + 127) / 255);
        });
    };
    box_ = placement.box;
    rgb_ = {channel(&Rgba::red), channel(&Rgba::green), channel(&Rgba::blue)};
    if (std::ranges::any_of(image.pixels(), [](Rgba pixel) { return pixel.alpha != 255; }))
        alpha_ = planeOf([](Rgba pixel) { return pixel.alpha; });
}

BackdropView FittedPicture::view() const
{
    return {viewOf(rgb_, kSrgb), 8, box_, alpha_.empty() ? Component() : viewOf(alpha_)};
}

Image3U8 renderBackdrop(const BackdropView &backdrop, ByteColour rgb, const BackdropFormat &format)
{
    const std::array colour = encodeColour(rgb, format.colourimetry, format.depth);
    const Box &box = backdrop.box;
    Image3U8 bytes;
    MutableFrameView target{box.size(), {}, format.colourimetry};
    for (size_t c = 0; c < 3; ++c) {
        WritableComponent whole{nullptr, 0, bytesPerSample(format.depth), c > 0 ? format.shiftX : 0,
                                c > 0 ? format.shiftY : 0};
        const Size samples = samplesOf(whole, format.size);
        bytes[c] = box == Box::of(format.size) ? PlaneU8(bytesOf(samples, format.depth))
                                               : flatSamples(colour[c], format.depth, samples);
        whole.data = bytes[c].data();
        whole.stride = bytes[c].stride();
        target.components[c] = fromPixel(whole, box.left, box.top);
    }
    if (backdrop.alpha.data)
        convertColours(viewOf(flattened(backdrop, rgb), kSrgb), {}, {target}, format.depth);
    else
        convertColours(backdrop.picture, {backdrop.depth}, {target}, format.depth);
    return bytes;
}

Image3U8 softenBackdrop(const Image3U8 &bytes, double strength, const BackdropFormat &format)
{
    const Size shown = format.displayed();
    const double radius = strength * kWidestDefocus * std::min(shown.width, shown.height);
    Image3U8 result;
    parallelFor(3, [&](int c) {
        const double across = format.presentation.pixelAspect * (c > 0 ? 1 + format.shiftX : 1);
        const double down = c > 0 ? 1 + format.shiftY : 1;
        result[c] =
            lensBlur(bytes[c], format.depth,
                     {static_cast<float>(radius / across), static_cast<float>(radius / down)});
    });
    return result;
}

} // namespace mrf
