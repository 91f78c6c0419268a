// SPDX-License-Identifier: MIT

#include "cut/picture_loader.h"

#include <gst/base/gsttypefindhelper.h>
#include <gst/video/video.h>
#include <png.h>

namespace mrf::tools::cut {
namespace {

constexpr png_uint_32 kMaxSide = 8192;

bool isDeepPng(std::string_view bytes)
{
    constexpr size_t kDepth = 24;
    return bytes.starts_with("\x89PNG") && bytes.size() > kDepth && bytes[kDepth] == 16;
}

/// Returns false if libpng fails. It has no locals that a longjmp would have to destroy.
bool decode(std::string_view &bytes, GstVideoInfo &info, Owned<GstBuffer> &buffer)
{
    png_structp png = png_create_read_struct(
        PNG_LIBPNG_VER_STRING, nullptr,
        [](png_structp self, const char *) { png_longjmp(self, 1); },
        [](png_structp, const char *) {});
    png_infop header = png_create_info_struct(png);
    if (!header || setjmp(png_jmpbuf(png)) != 0) {
        png_destroy_read_struct(&png, &header, nullptr);
        return false;
    }
    png_set_user_limits(png, kMaxSide, kMaxSide);
    png_set_read_fn(png, &bytes, [](png_structp self, png_bytep into, size_t count) {
        auto &rest = *static_cast<std::string_view *>(png_get_io_ptr(self));
        if (rest.copy(reinterpret_cast<char *>(into), count) < count)
            png_error(self, "truncated");
        rest.remove_prefix(count);
    });
    png_read_info(png, header);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, header);
    gst_video_info_set_format(&info, GST_VIDEO_FORMAT_RGBA64_BE, png_get_image_width(png, header),
                              png_get_image_height(png, header));
    auto *pixels = static_cast<png_bytep>(g_malloc0(info.size));
    buffer.reset(gst_buffer_new_wrapped(pixels, info.size));
    for (int row = 0; row < passes * info.height; ++row)
        png_read_row(png, pixels + ptrdiff_t{row % info.height} * info.stride[0], nullptr);
    png_destroy_read_struct(&png, &header, nullptr);
    return true;
}

} // namespace

Owned<GstSample> loadPicture(const std::string &path)
{
    char *data = nullptr;
    gsize size = 0;
    if (!g_file_get_contents(path.c_str(), &data, &size, nullptr))
        return nullptr;
    const Owned<char> owner(data);
    std::string_view bytes(data, size);
    Owned<GstBuffer> buffer;
    Owned<GstCaps> caps;
    // GStreamer 1.22's decoders garble these.
    if (isDeepPng(bytes)) {
        if (GstVideoInfo info; decode(bytes, info, buffer))
            caps.reset(gst_video_info_to_caps(&info));
    } else if (size > 0) {
        buffer.reset(gst_buffer_new_memdup(data, size));
        caps.reset(gst_type_find_helper_for_buffer(nullptr, buffer.get(), nullptr));
    }
    return Owned<GstSample>(caps ? gst_sample_new(buffer.get(), caps.get(), nullptr, nullptr)
                                 : nullptr);
}

} // namespace mrf::tools::cut
