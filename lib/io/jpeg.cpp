// SPDX-License-Identifier: MIT

#include <array>
#include <csetjmp>
#include <cstdio>

#include <jpeglib.h>

#include <jerror.h> // needs jpeglib.h

#include "io/decoders.h"

namespace mrf {
namespace {

// Encoders write about ten scans. Each costs a pass over the image, however few bytes it has.
constexpr int kMaxScans = 100;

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

    Bitmap read(std::FILE *file)
    {
        attempt([&] {
            jpeg_create_decompress(&jpeg_);
            jpeg_.progress = &progress_;
            jpeg_stdio_src(&jpeg_, file);
            jpeg_read_header(&jpeg_, TRUE);
        });
        Bitmap bitmap(jpeg_.image_width, jpeg_.image_height);
        jpeg_.out_color_space = JCS_EXT_RGBA;
        attempt([&] {
            jpeg_start_decompress(&jpeg_);
            for (int y = 0; y < bitmap.size().height; ++y) {
                JSAMPROW row = bitmap.rowBytes(y);
                jpeg_read_scanlines(&jpeg_, &row, 1);
            }
        });
        return bitmap;
    }

private:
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
        if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR)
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

Bitmap decodeJpeg(std::FILE *file)
{
    return JpegReader().read(file);
}

} // namespace mrf
