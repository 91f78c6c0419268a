// SPDX-License-Identifier: MIT

#include <array>
#include <bit>
#include <csetjmp>
#include <cstdio>
#include <cstring>

#include <jpeglib.h>

#include <jerror.h> // needs jpeglib.h

#include "io/decoders.h"

namespace mrf {
namespace {

// Encoders write about ten scans. Each costs a pass over the image, however few bytes it has.
constexpr int kMaxScans = 100;
constexpr int kExifMarker = JPEG_APP0 + 1;
constexpr int kProfileMarker = JPEG_APP0 + 2;

class JpegReader {
public:
    JpegReader()
    {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = fail;
        errors_.emit_message = warn;
        progress_.progress_monitor = limitScans;
    }
    JpegReader(const JpegReader &) = delete;
    JpegReader &operator=(const JpegReader &) = delete;
    ~JpegReader() { jpeg_destroy_decompress(&jpeg_); }

    void read(std::FILE *file, BitmapBuilder &builder)
    {
        attempt([&] {
            create();
            jpeg_stdio_src(&jpeg_, file);
            jpeg_save_markers(&jpeg_, kExifMarker, 0xffff);
            jpeg_save_markers(&jpeg_, kProfileMarker, 0xffff);
            jpeg_read_header(&jpeg_, TRUE);
        });
        readMetadata(builder);
        // The inverse DCT scales by eighths at no cost.
        jpeg_.scale_denom = DCTSIZE;
        jpeg_.scale_num = static_cast<unsigned>(
            std::ceil(DCTSIZE * builder.scaleFor(jpeg_.image_width, jpeg_.image_height)));
        const bool cmyk = jpeg_.out_color_space == JCS_CMYK;
        jpeg_.out_color_space = cmyk ? JCS_CMYK : JCS_EXT_RGBA;
        attempt([&] { jpeg_start_decompress(&jpeg_); });
        builder.begin(jpeg_.output_width, jpeg_.output_height);
        std::vector<Rgba> pixels(jpeg_.output_width);
        for (int y = 0; jpeg_.output_scanline < jpeg_.output_height; ++y) {
            readRow(&pixels.front().red);
            // Adobe's programs store the inks inverted.
            if (cmyk && jpeg_.saw_Adobe_marker)
                for (Rgba &inks : pixels)
                    inks = std::bit_cast<Rgba>(~std::bit_cast<uint32_t>(inks));
            if (cmyk)
                builder.convertCmyk(pixels);
            builder.addRow(y, pixels);
        }
    }

    void readStrip(std::span<const uint8_t> tables, std::span<const uint8_t> in, bool toRgb,
                   size_t rowBytes, std::span<uint8_t> out)
    {
        attempt([&] {
            create();
            if (!tables.empty()) {
                jpeg_mem_src(&jpeg_, tables.data(), tables.size());
                jpeg_read_header(&jpeg_, FALSE);
            }
            jpeg_mem_src(&jpeg_, in.data(), in.size());
            jpeg_read_header(&jpeg_, TRUE);
        });
        jpeg_.jpeg_color_space = toRgb ? JCS_YCbCr : JCS_UNKNOWN;
        jpeg_.out_color_space = toRgb ? JCS_RGB : JCS_UNKNOWN;
        // A progressive stream would be buffered whole, at whatever height it claims.
        if (size_t{jpeg_.image_width} * jpeg_.num_components != rowBytes ||
            jpeg_.image_height * rowBytes < out.size() || jpeg_has_multiple_scans(&jpeg_))
            throwDamaged("TIFF", "a JPEG strip does not fit the picture");
        attempt([&] { jpeg_start_decompress(&jpeg_); });
        for (size_t at = 0; at < out.size(); at += rowBytes)
            readRow(&out[at]);
    }

private:
    void create()
    {
        jpeg_create_decompress(&jpeg_);
        jpeg_.progress = &progress_;
    }

    void readRow(JSAMPROW row)
    {
        attempt([&] { jpeg_read_scanlines(&jpeg_, &row, 1); });
    }

    void readMetadata(BitmapBuilder &builder)
    {
        for (const auto *marker = jpeg_.marker_list; marker; marker = marker->next) {
            // XMP has the same marker.
            if (marker->marker == kExifMarker && marker->data_length > 4 &&
                std::memcmp(marker->data, "Exif", 4) == 0) {
                builder.orientation = orientationOfExif({marker->data, marker->data_length});
                break;
            }
        }
        JOCTET *profile = nullptr;
        unsigned length = 0;
        attempt([&] { jpeg_read_icc_profile(&jpeg_, &profile, &length); });
        const std::unique_ptr<JOCTET, decltype(&std::free)> owner(profile, std::free);
        builder.profile.assign(profile, profile + (profile ? length : 0));
    }

    /// libjpeg reports errors by a long jump, so `step` may hold nothing with a destructor.
    template <typename Step>
    void attempt(Step step)
    {
        if (setjmp(escape_) == 0) {
            step();
            return;
        }
        if (errors_.msg_code == JWRN_JPEG_EOF)
            throwTruncated();
        if (jpeg_.input_scan_number > kMaxScans)
            throwDamaged("JPEG", "too many scans");
        if (errors_.msg_code == JERR_BAD_PRECISION)
            throwUnsupported("JPEG with " + std::to_string(jpeg_.data_precision) + " bits a sample",
                             "an 8-bit JPEG or a PNG");
        if (errors_.msg_code == JERR_SOF_UNSUPPORTED)
            throwUnsupported("lossless or hierarchical JPEG", "an ordinary JPEG or a PNG");
        if (errors_.msg_code == JERR_OUT_OF_MEMORY)
            throw std::bad_alloc();
        std::array<char, JMSG_LENGTH_MAX> message{};
        errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg_), message.data());
        throwDamaged("JPEG", message.data());
    }

    static JpegReader &of(j_common_ptr jpeg)
    {
        return *static_cast<JpegReader *>(jpeg->client_data);
    }

    static void fail(j_common_ptr jpeg) { std::longjmp(of(jpeg).escape_, 1); }

    /// After most warnings libjpeg substitutes pixels, which would give a wrong mask.
    static void warn(j_common_ptr jpeg, int level)
    {
        const int code = jpeg->err->msg_code;
        if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
            code != JWRN_BOGUS_ICC && code != JWRN_NOT_SEQUENTIAL && code != JWRN_ADOBE_XFORM)
            fail(jpeg);
    }

    static void limitScans(j_common_ptr jpeg)
    {
        if (of(jpeg).jpeg_.input_scan_number > kMaxScans)
            fail(jpeg);
    }

    jpeg_decompress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{};
    std::jmp_buf escape_{};
};

} // namespace

void decodeJpeg(std::FILE *file, BitmapBuilder &builder)
{
    JpegReader().read(file, builder);
}

void decodeJpegStrip(std::span<const uint8_t> tables, std::span<const uint8_t> in, bool toRgb,
                     size_t rowBytes, std::span<uint8_t> out)
{
    JpegReader().readStrip(tables, in, toRgb, rowBytes, out);
}

} // namespace mrf
