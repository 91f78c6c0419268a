// SPDX-License-Identifier: MIT

#include "cut/picker_view.h"

#include "composite/overlay.h"
#include "frames.h"

namespace mrf::tools::cut {
namespace {

constexpr Size kLargest{1280, 800};
constexpr int kLeastSide = 320;
constexpr int kTimelineHeight = 12;
constexpr float kDotRadius = 4;

Size windowSizeFor(Size frame, double pixelAspect)
{
    const double width = frame.width * pixelAspect;
    const double scale =
        std::min({std::max(kLeastSide / std::max<double>(width, frame.height), 1.0),
                  kLargest.width / width, static_cast<double>(kLargest.height) / frame.height});
    return {std::max(static_cast<int>(std::lround(width * scale)), kTimelineHeight),
            std::max(static_cast<int>(std::lround(frame.height * scale)), kTimelineHeight)};
}

void fill(Box box, ByteColour rgb, Image3U8 &image)
{
    box = box.within(Box::of(image[0].size()));
    const std::array<int, 3> levels = encodeColour(rgb, {});
    for (size_t c = 0; c < 3 && !box.empty(); ++c)
        paste(PlaneU8(box.size(), static_cast<uint8_t>(levels[c])), box.left, box.top, image[c]);
}

Owned<GstSample> sampleOf(const Image3U8 &image)
{
    GstVideoInfo info;
    gst_video_info_set_format(&info, GST_VIDEO_FORMAT_Y444, image[0].width(), image[0].height());
    gst_video_colorimetry_from_string(&info.colorimetry, GST_VIDEO_COLORIMETRY_BT601);
    const Owned<GstBuffer> buffer(gst_buffer_new_allocate(nullptr, info.size, nullptr));
    writeStrip(image, 8, 0, {MappedFrame(info, buffer.get(), GST_MAP_WRITE).canvas()});
    return Owned<GstSample>(gst_sample_new(
        buffer.get(), Owned<GstCaps>(gst_video_info_to_caps(&info)).get(), nullptr, nullptr));
}

} // namespace

PickerView::PickerView(const Proxy &proxy, double pixelAspect)
    : proxy_(proxy), size_(windowSizeFor(proxy.frameSize(), pixelAspect))
{
}

Point PickerView::inFrame(Point place) const
{
    const auto along = [](float at, int window, int frame) {
        return std::clamp(std::round(at * frame / window), 0.0F, frame - 1.0F);
    };
    return {along(place.x, size_.width, proxy_.frameSize().width),
            along(place.y, size_.height, proxy_.frameSize().height)};
}

Point PickerView::inWindow(Point point) const
{
    return {point.x * size_.width / proxy_.frameSize().width,
            point.y * size_.height / proxy_.frameSize().height};
}

bool PickerView::isOnTimeline(Point place) const
{
    return place.y >= size_.height - kTimelineHeight;
}

int PickerView::frameAt(Point place) const
{
    const Span span = proxy_.span();
    return std::clamp(span.first + static_cast<int>(place.x * span.count() / size_.width),
                      span.first, span.last);
}

void PickerView::drawBox(const Box &box, Image3U8 &image) const
{
    const auto corner = [&](int x, int y) {
        return inWindow({static_cast<float>(x), static_cast<float>(y)});
    };
    const std::array corners{corner(box.left, box.top), corner(box.right, box.top),
                             corner(box.right, box.bottom), corner(box.left, box.bottom)};
    for (size_t i = 0; i < corners.size() && !box.empty(); ++i)
        paintStroke({corners[i], corners[(i + 1) % corners.size()], 1}, canvasOf(image, {}));
}

void PickerView::drawTimeline(int frame, const Marks &marks, Image3U8 &image) const
{
    const int top = size_.height - kTimelineHeight;
    const auto tick = [&](int at, int halfWidth, int from) {
        const auto x = static_cast<int>((at - proxy_.span().first + 0.5) * size_.width /
                                        proxy_.span().count());
        return Box{x - halfWidth, from, x + halfWidth, size_.height};
    };
    fill({0, top, size_.width, size_.height}, {48, 48, 48}, image);
    fill(tick(frame, 4, top), {255, 255, 255}, image);
    for (const Mark &mark : marks)
        fill(tick(mark.at.frame, 2, top + 3), {0, 200, 0}, image);
}

Owned<GstSample> PickerView::draw(int frame, const Marks &marks,
                                  const std::map<int, PlaneU8> &masks, const Box &drag) const
{
    Image3U8 image = eachChannel(proxy_.image(frame),
                                 [&](const PlaneU8 &plane) { return resize(plane, size_); });
    for (const auto &[subject, mask] : masks)
        paintOverlay(viewOf(resize(mask, size_)), subject - 1, canvasOf(image, {}));
    for (const Mark &mark : marks) {
        if (mark.at.frame == frame && !mark.isStart())
            paintStroke({inWindow(mark.point), inWindow(mark.point), kDotRadius,
                         mark.kind == Mark::Kind::Point},
                        canvasOf(image, {}));
        else if (mark.at.frame == frame)
            drawBox(mark.box, image);
    }
    drawBox(drag, image);
    drawTimeline(frame, marks, image);
    return sampleOf(image);
}

} // namespace mrf::tools::cut
