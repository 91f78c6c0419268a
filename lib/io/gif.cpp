// SPDX-License-Identifier: MIT

#include <gif_lib.h>

#include "io/decoders.h"

namespace mrf {
namespace {

/// Reads the first frame.
class GifReader {
public:
    explicit GifReader(std::FILE *file) : file_(file)
    {
        const auto read = [](GifFileType *gif, GifByteType *bytes, int count) {
            return static_cast<int>(
                std::fread(bytes, 1, count, static_cast<std::FILE *>(gif->UserData)));
        };
        int error = 0;
        gif_ = DGifOpen(file, read, &error);
        if (!gif_)
            fail(error);
    }
    GifReader(const GifReader &) = delete;
    GifReader &operator=(const GifReader &) = delete;
    ~GifReader() { DGifCloseFile(gif_, nullptr); }

    void read(BitmapBuilder &builder)
    {
        const int transparent = skipToImage();
        const GifImageDesc &image = gif_->Image;
        const Box box = Box::of({image.Width, image.Height}).moved(image.Left, image.Top);
        const ColorMapObject *colours = image.ColorMap ? image.ColorMap : gif_->SColorMap;
        if (!colours || box.empty())
            throwDamaged("GIF", "its first frame has no colours or no size");
        const Size size =
            builder.begin(std::max(gif_->SWidth, box.right), std::max(gif_->SHeight, box.bottom));
        std::array<Rgba, 256> palette{};
        palette.fill({0, 0, 0, 255});
        for (int i = 0; i < colours->ColorCount; ++i)
            palette[i] = {colours->Colors[i].Red, colours->Colors[i].Green, colours->Colors[i].Blue,
                          255};
        builder.palette.assign(palette.begin(), palette.begin() + colours->ColorCount);
        if (transparent != NO_TRANSPARENT_COLOR)
            palette[transparent].alpha = 0;

        const auto indices = readIndices(box.size(), image.Interlace);
        std::vector<Rgba> pixels;
        for (int y = 0; y < size.height; ++y) {
            pixels.assign(size.width, {});
            for (int x = 0; y >= box.top && y < box.bottom && x < box.width(); ++x)
                pixels[box.left + x] = palette[indices[(y - box.top) * box.width() + x]];
            builder.addRow(y, pixels);
        }
    }

private:
    /// Returns the frame's transparent index.
    int skipToImage()
    {
        GraphicsControlBlock control{0, false, 0, NO_TRANSPARENT_COLOR};
        for (GifRecordType type = UNDEFINED_RECORD_TYPE; type != IMAGE_DESC_RECORD_TYPE;) {
            check(DGifGetRecordType(gif_, &type));
            if (type == TERMINATE_RECORD_TYPE)
                throwDamaged("GIF", "it has no frame");
            int code = 0;
            GifByteType *block = nullptr;
            if (type == EXTENSION_RECORD_TYPE)
                check(DGifGetExtension(gif_, &code, &block));
            if (block && code == GRAPHICS_EXT_FUNC_CODE)
                DGifExtensionToGCB(block[0], block + 1, &control);
            while (block)
                check(DGifGetExtensionNext(gif_, &block));
        }
        check(DGifGetImageDesc(gif_));
        return control.TransparentColor;
    }

    std::unique_ptr<GifPixelType[]> readIndices(Size size, bool interlaced)
    {
        auto indices = std::make_unique_for_overwrite<GifPixelType[]>(size.area());
        const auto readRows = [&](int first, int step) {
            for (int y = first; y < size.height; y += step)
                check(DGifGetLine(gif_, &indices[static_cast<size_t>(y) * size.width], size.width));
        };
        readRows(0, interlaced ? 8 : 1);
        for (int step = 8; interlaced && step > 1; step /= 2)
            readRows(step / 2, step);
        return indices;
    }

    void check(int result) const
    {
        if (result != GIF_OK)
            fail(gif_->Error);
    }

    [[noreturn]] void fail(int error) const
    {
        if (std::feof(file_))
            throwTruncated();
        const char *text = GifErrorString(error);
        throwDamaged("GIF", text ? text : "unknown error");
    }

    std::FILE *file_;
    GifFileType *gif_ = nullptr;
};

} // namespace

void decodeGif(std::FILE *file, BitmapBuilder &builder)
{
    GifReader(file).read(builder);
}

} // namespace mrf
