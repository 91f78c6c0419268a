// SPDX-License-Identifier: MIT

#include <algorithm>
#include <array>
#include <vector>

#include <gif_lib.h>

#include "base/geometry.h"
#include "frame_loop.h"

namespace mrf::tools::camera {
namespace {

constexpr int kMaxSide = 4096;
// Browsers show a frame for the second, in hundredths of a second, if it asks for less than the
// first.
constexpr int kMinDelay = 2;
constexpr int kUsualDelay = 10;

/// Reads one frame at a time, so that a long animation needs no more memory than a short one.
class GifLoop : public FrameLoop {
public:
    explicit GifLoop(std::string path) : path_(std::move(path)) {}

    /// Returns false at the end of the file, or where it is damaged.
    bool readFrame()
    {
        if (!gif_ && !open())
            return false;
        GraphicsControlBlock control{DISPOSAL_UNSPECIFIED, false, 0, NO_TRANSPARENT_COLOR};
        if (!skipToImage(control))
            return false;
        const GifImageDesc &image = gif_->Image;
        const Box box = Box::of({image.Width, image.Height}).moved(image.Left, image.Top);
        if (box.empty() || box.within(Box::of(size_)) != box)
            return false;
        shown_ = base_;
        if (!draw(box, control.TransparentColor))
            return false;
        if (control.DisposalMode != DISPOSE_PREVIOUS)
            base_ = shown_;
        for (int y = box.top; y < box.bottom && control.DisposalMode == DISPOSE_BACKGROUND; ++y)
            std::fill_n(&base_[y * size_.width + box.left], box.width(), Pixel{});
        delay_ = control.DelayTime < kMinDelay ? kUsualDelay : control.DelayTime;
        return true;
    }

    void rewind() { gif_.reset(); }

    Owned<GstSample> next() override
    {
        if (!readFrame()) {
            rewind();
            if (!readFrame())
                return nullptr;
        }
        const Owned<GstBuffer> buffer(
            gst_buffer_new_memdup(shown_.data(), shown_.size() * sizeof(Pixel)));
        buffer->duration = 10 * GST_MSECOND * delay_;
        const Owned<GstCaps> caps(gst_caps_new_simple(
            "video/x-raw", "format", G_TYPE_STRING, "RGBx", "width", G_TYPE_INT, size_.width,
            "height", G_TYPE_INT, size_.height, "framerate", GST_TYPE_FRACTION, 0, 1, nullptr));
        return Owned<GstSample>(gst_sample_new(buffer.get(), caps.get(), nullptr, nullptr));
    }

private:
    using Pixel = std::array<uint8_t, 4>;

    struct Close {
        void operator()(GifFileType *gif) const { DGifCloseFile(gif, nullptr); }
    };

    bool open()
    {
        gif_.reset(DGifOpenFileName(path_.c_str(), nullptr));
        if (!gif_ || std::max(gif_->SWidth, gif_->SHeight) > kMaxSide)
            return false;
        size_ = {gif_->SWidth, gif_->SHeight};
        base_.assign(size_.area(), {});
        return true;
    }

    bool skipToImage(GraphicsControlBlock &control)
    {
        for (GifRecordType type = UNDEFINED_RECORD_TYPE; type != IMAGE_DESC_RECORD_TYPE;) {
            int code = 0;
            GifByteType *block = nullptr;
            if (DGifGetRecordType(gif_.get(), &type) != GIF_OK || type == TERMINATE_RECORD_TYPE ||
                (type == EXTENSION_RECORD_TYPE &&
                 DGifGetExtension(gif_.get(), &code, &block) != GIF_OK))
                return false;
            if (block && code == GRAPHICS_EXT_FUNC_CODE)
                DGifExtensionToGCB(block[0], block + 1, &control);
            while (block)
                if (DGifGetExtensionNext(gif_.get(), &block) != GIF_OK)
                    return false;
        }
        return DGifGetImageHeader(gif_.get()) == GIF_OK;
    }

    bool draw(const Box &box, int transparent)
    {
        const ColorMapObject *colours =
            gif_->Image.ColorMap ? gif_->Image.ColorMap : gif_->SColorMap;
        std::vector<GifPixelType> line(box.width());
        const auto drawRows = [&](int first, int step) {
            for (int y = box.top + first; y < box.bottom; y += step) {
                if (!colours || DGifGetLine(gif_.get(), line.data(), box.width()) != GIF_OK)
                    return false;
                for (int x = 0; x < box.width(); ++x) {
                    if (line[x] == transparent || line[x] >= colours->ColorCount)
                        continue;
                    const auto [red, green, blue] = colours->Colors[line[x]];
                    shown_[y * size_.width + box.left + x] = {red, green, blue, 255};
                }
            }
            return true;
        };
        return gif_->Image.Interlace
                   ? drawRows(0, 8) && drawRows(4, 8) && drawRows(2, 4) && drawRows(1, 2)
                   : drawRows(0, 1);
    }

    std::string path_;
    std::unique_ptr<GifFileType, Close> gif_;
    Size size_;
    std::vector<Pixel> shown_;
    std::vector<Pixel> base_; // what the next frame is drawn on
    int delay_ = 0;
};

} // namespace

std::unique_ptr<FrameLoop> loopGif(const std::string &path)
{
    auto loop = std::make_unique<GifLoop>(path);
    for (int frame = 0; frame < 2; ++frame)
        if (!loop->readFrame())
            return nullptr;
    loop->rewind();
    return loop;
}

} // namespace mrf::tools::camera
