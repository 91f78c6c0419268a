// SPDX-License-Identifier: MIT

#include "io/plate_file.h"

#include <png.h>

#include "image/convert_colours.h"
#include "io/picture_file.h"

namespace mrf {

Image3U8 readPlate(const std::string &path)
{
    Bitmap bitmap = readBitmap(path);
    const Size size = bitmap.size();
    const auto channel = [&](int offset) {
        return Component{bitmap.rowBytes(0) + offset, ptrdiff_t{4} * size.width, 4};
    };
    Image3U8 plate{PlaneU8(size), PlaneU8(size), PlaneU8(size)};
    convertColours({size, {channel(0), channel(1), channel(2)}, kSrgb}, {}, {canvasOf(plate, {})},
                   8);
    return plate;
}

std::vector<uint8_t> encodePlate(const Image3U8 &plate)
{
    const Size size = plate[0].size();
    std::vector<uint8_t> rgb(size_t{3} * size.area());
    const auto channel = [&](int offset) {
        return WritableComponent{rgb.data() + offset, ptrdiff_t{3} * size.width, 3};
    };
    convertColours(viewOf(plate, {}), {}, {{size, {channel(0), channel(1), channel(2)}, kSrgb}}, 8);

    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = size.width;
    image.height = size.height;
    image.format = PNG_FORMAT_RGB;
    image.flags = PNG_IMAGE_FLAG_FAST;
    png_alloc_size_t bytes = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::vector<uint8_t> file(bytes);
    if (png_image_write_to_memory(&image, file.data(), &bytes, 0, rgb.data(), 0, nullptr) == 0)
        throw std::runtime_error(image.message);
    file.resize(bytes);
    return file;
}

} // namespace mrf
