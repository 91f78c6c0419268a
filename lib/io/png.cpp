// SPDX-License-Identifier: MIT

#include <array>
#include <csetjmp>

#include <png.h>

#include "io/decoders.h"

namespace mrf {
namespace {

// Each may decompress to libpng's limit of 8 MB. Later ones are skipped.
constexpr png_uint_32 kMaxTextChunks = 32;

class PngReader {
public:
    PngReader(std::FILE *file, SampleNarrower &narrower)
        : file_(file), png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail,
                                                   [](png_structp, png_const_charp) {})),
          info_(png_create_info_struct(png_)), narrower_(narrower)
    {
    }
    PngReader(const PngReader &) = delete;
    PngReader &operator=(const PngReader &) = delete;
    ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

    void read(BitmapBuilder &builder)
    {
        if (!info_)
            throw std::bad_alloc();
        attempt([this] { readHeader(); });
        readMetadata(builder);
        const Size size =
            builder.begin(png_get_image_width(png_, info_), png_get_image_height(png_, info_));
        int passes = 1;
        attempt([&] {
            passes = png_set_interlace_handling(png_);
            png_read_update_info(png_, info_);
        });
        // No row of an interlaced image is whole before the last pass.
        Bitmap rows({size.width, passes > 1 ? size.height : 1});
        for (int pass = 0; pass < passes; ++pass) {
            for (int y = 0; y < size.height; ++y) {
                const int row = passes > 1 ? y : 0;
                attempt([&] { png_read_row(png_, rows.rowBytes(row), nullptr); });
                if (pass == passes - 1)
                    builder.addRow(y, rows.row(row));
            }
        }
        // Exif may follow the pixels. Damage there does not matter.
        if (setjmp(png_jmpbuf(png_)) == 0)
            png_read_end(png_, info_);
        readMetadata(builder);
    }

private:
    void readMetadata(BitmapBuilder &builder)
    {
        png_textp texts = nullptr;
        const int textCount = png_get_text(png_, info_, &texts, nullptr);
        for (const png_text &text : std::span(texts, textCount))
            if (const auto stated = orientationOfPngText(text.key, text.text ? text.text : "");
                stated && *stated != Orientation{})
                builder.orientation = *stated;
        png_bytep bytes = nullptr;
        png_uint_32 length = 0;
        // Exif overrides the texts, unless it has nothing to say.
        if (png_get_eXIf_1(png_, info_, &length, &bytes) != 0)
            if (const Orientation stated = orientationOfExif({bytes, length});
                stated != Orientation{})
                builder.orientation = stated;
        png_charp name = nullptr;
        int compression = 0;
        if (png_get_iCCP(png_, info_, &name, &compression, &bytes, &length) != 0)
            builder.profile.assign(bytes, bytes + length);
        png_colorp colours = nullptr;
        int count = 0;
        if (indexed_ && builder.palette.empty() && png_get_PLTE(png_, info_, &colours, &count) != 0)
            for (const auto [red, green, blue] : std::span(colours, count))
                builder.palette.push_back({red, green, blue, 255});
    }

    void readHeader()
    {
        png_init_io(png_, file_);
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
        png_set_keep_unknown_chunks(
            png_, PNG_HANDLE_CHUNK_AS_DEFAULT,
            reinterpret_cast<png_const_bytep>("iCCP\0eXIf\0tEXt\0zTXt\0iTXt"), 5);
        png_set_chunk_cache_max(png_, kMaxTextChunks);
        png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX); // the builder has the limit
        png_read_info(png_, info_);
        indexed_ = png_get_color_type(png_, info_) == PNG_COLOR_TYPE_PALETTE;
        png_set_expand(png_);
        png_set_gray_to_rgb(png_);
        png_set_add_alpha(png_, 0xffff, PNG_FILLER_AFTER);
        if (png_get_bit_depth(png_, info_) == 16) {
            png_set_read_user_transform_fn(png_, narrowRow);
            png_set_user_transform_info(png_, &narrower_, 8, 4);
        }
    }

    /// libpng reports errors by a long jump, so `step` may hold nothing with a destructor.
    template <typename Step>
    void attempt(Step step)
    {
        if (setjmp(png_jmpbuf(png_)) == 0)
            step();
        else if (std::feof(file_))
            throwTruncated();
        else
            throwDamaged("PNG", message_.data());
    }

    static void narrowRow(png_structp png, png_row_infop row, png_bytep bytes)
    {
        SampleNarrower &narrow = *static_cast<SampleNarrower *>(png_get_user_transform_ptr(png));
        for (size_t i = 0; i < size_t{row->width} * sizeof(Rgba); ++i) {
            const png_uint_16 sample = png_get_uint_16(bytes + 2 * i);
            bytes[i] =
                i % sizeof(Rgba) == offsetof(Rgba, alpha) ? narrowSample(sample) : narrow(sample);
        }
    }

    static void fail(png_structp png, png_const_charp message)
    {
        auto &text = static_cast<PngReader *>(png_get_error_ptr(png))->message_;
        std::snprintf(text.data(), text.size(), "%s", message);
        png_longjmp(png, 1);
    }

    std::array<char, 128> message_{};
    std::FILE *file_;
    png_structp png_;
    png_infop info_;
    SampleNarrower &narrower_;
    bool indexed_ = false;
};

} // namespace

void decodePng(std::FILE *file, BitmapBuilder &builder)
{
    SampleNarrower narrower;
    do {
        std::rewind(file);
        PngReader(file, narrower).read(builder);
    } while (!builder.options().frame && narrower.wantsSecondPass());
}

} // namespace mrf
