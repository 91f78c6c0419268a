// SPDX-License-Identifier: MIT

#include "io/colour_profile.h"

#include <array>
#include <numeric>

#include <lcms2.h>

namespace mrf {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;

Rgba idealInks(Rgba inks)
{
    const auto light = [black = inks.alpha](uint8_t ink) {
        return static_cast<uint8_t>(((255 - ink) * (255 - black) + 127) / 255);
    };
    return {light(inks.red), light(inks.green), light(inks.blue), 255};
}

} // namespace

ColourProfile::ColourProfile(std::span<const uint8_t> icc, Space space) : space_(space)
{
    if (icc.empty())
        return;
    const Profile source(
        cmsOpenProfileFromMem(icc.data(), static_cast<cmsUInt32Number>(icc.size())),
        cmsCloseProfile);
    const Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
    if (!source || !srgb)
        return;
    grey_ = space == Space::RgbOrGrey && cmsGetColorSpace(source.get()) == cmsSigGrayData;
    // The fourth byte of the output is left as it is. A transform is refused for the wrong space.
    const cmsUInt32Number format = space == Space::Cmyk ? TYPE_CMYK_8
                                   : grey_              ? TYPE_GRAY_8
                                                        : TYPE_RGBA_8;
    if (cmsHTRANSFORM transform =
            cmsCreateTransform(source.get(), format, srgb.get(), TYPE_RGBA_8, INTENT_PERCEPTUAL, 0))
        transform_.reset(transform, cmsDeleteTransform);
}

void ColourProfile::toSrgb(std::span<Rgba> pixels) const
{
    if (!transform_) {
        if (space_ == Space::Cmyk)
            std::ranges::transform(pixels, pixels.begin(), idealInks);
    } else if (grey_) {
        std::array<uint8_t, 256> levels{};
        std::iota(levels.begin(), levels.end(), 0);
        std::array<Rgba, 256> table{};
        cmsDoTransform(transform_.get(), levels.data(), table.data(), levels.size());
        for (Rgba &pixel : pixels)
            pixel = {table[pixel.red].red, table[pixel.green].green, table[pixel.blue].blue,
                     pixel.alpha};
    } else {
        cmsDoTransform(transform_.get(), pixels.data(), pixels.data(),
                       static_cast<cmsUInt32Number>(pixels.size()));
        if (space_ == Space::Cmyk)
            for (Rgba &pixel : pixels)
                pixel.alpha = 255;
    }
}

} // namespace mrf
