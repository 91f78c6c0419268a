// SPDX-License-Identifier: MIT

#include "propagate/mask_frame.h"

#include <vector>

#include "formats.h"
#include "frames.h"
#include "io/label_reader.h"
#include "io/mask_reader.h"

namespace mrf {
namespace {

// Some unpacking functions write whole groups of pixels.
constexpr size_t kSparePixels = 8;

/// Luma is not rescaled, since masks of 0 and 1 may be labelled as limited range too. The mask
/// reader finds the black and white levels itself.
Rgba fromYuv(uint8_t alpha, int y, int u, int v)
{
    const auto clip = [y](int chroma) {
        return static_cast<uint8_t>(std::clamp(y + chroma / 256, 0, 255));
    };
    u -= 128;
    v -= 128;
    return {clip(359 * v), clip(-88 * u - 183 * v), clip(454 * u), alpha}; // BT.601
}

template <typename Sample>
void unpack(const GstVideoFrame &frame, SampleNarrower &narrower, Bitmap &bitmap)
{
    const GstVideoFormatInfo *format = frame.info.finfo;
    const auto narrow = [&](Sample sample) {
        return sizeof(Sample) == 1 ? static_cast<uint8_t>(sample) : narrower(sample);
    };
    const bool isRgb = GST_VIDEO_FORMAT_INFO_IS_RGB(format);
    const bool hasAlpha = GST_VIDEO_FORMAT_INFO_HAS_ALPHA(format);
    const auto [width, height] = bitmap.size();
    std::vector<std::array<Sample, 4>> line(width + kSparePixels);
    for (int y = 0; y < height; ++y) {
        format->unpack_func(format, GST_VIDEO_PACK_FLAG_NONE, line.data(), frame.data,
                            frame.info.stride, 0, y, width);
        std::transform(line.begin(), line.begin() + width, bitmap.row(y).begin(), [&](auto in) {
            const auto top = [](Sample sample) {
                return static_cast<uint8_t>(sample >> (8 * sizeof(Sample) - 8));
            };
            const uint8_t alpha = hasAlpha ? top(in[0]) : 255;
            return isRgb ? Rgba{narrow(in[1]), narrow(in[2]), narrow(in[3]), alpha}
                         : fromYuv(alpha, narrow(in[1]), top(in[2]), top(in[3]));
        });
    }
}

} // namespace

LabelMask maskOfBitmap(const Bitmap &bitmap, bool withLabels)
{
    LabelMask mask{maskOf(bitmap)};
    if (withLabels)
        mask.labels = labelsOf(bitmap, mask.alpha);
    return mask;
}

LabelMask maskOfBuffer(GstBuffer *buffer, GstCaps *caps, MaskMode mode, bool withLabels)
{
    GstVideoInfo info;
    if (!buffer || !caps || !gst_caps_is_fixed(caps) ||
        !gst_caps_can_intersect(caps, capsOfAnyFormat().get()) ||
        !gst_video_info_from_caps(&info, caps))
        throw BitmapError("it is not a raw video frame of at most 8192x8192");
    const MappedFrame frame(info, buffer, GST_MAP_READ);
    if (!frame)
        throw BitmapError("the buffer does not hold the frame that its caps describe");

    Bitmap bitmap({info.width, info.height});
    const bool isWide = gst_video_format_get_info(info.finfo->unpack_format)->bits > 8;
    SampleNarrower narrower;
    do
        (isWide ? unpack<uint16_t> : unpack<uint8_t>)(*frame.get(), narrower, bitmap);
    while (mode == MaskMode::Replace && narrower.wantsSecondPass());
    if (mode == MaskMode::Replace)
        return maskOfBitmap(bitmap, withLabels);
    return {mode == MaskMode::Guide ? probabilityOf(bitmap) : strokeMaskOf(bitmap)};
}

} // namespace mrf
