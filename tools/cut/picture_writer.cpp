// SPDX-License-Identifier: MIT

#include <deque>
#include <future>

#include <png.h>

#include "cut/writer.h"
#include "frames.h"

namespace mrf::tools::cut {
namespace {

constexpr int kMaxEncoders = 8;
constexpr int kCompression = 2;

/// The rows as PNG has them.
std::vector<uint8_t> packedRows(const MappedFrame &frame, int channels)
{
    const Size size = frame.size();
    std::vector<uint8_t> bytes(size_t{1} * channels * bytesPerSample(frame.depth()) * size.area());
    for (int c = 0; c < channels; ++c) {
        const WritableComponent component = frame.component(c);
        for (int y = 0; y < size.height; ++y) {
            for (int x = 0; x < size.width; ++x) {
                const size_t at = (size_t{1} * y * size.width + x) * channels + c;
                const uint8_t *sample = component.row(y) + ptrdiff_t{x} * component.pixelStep;
                if (frame.depth() > 8)
                    png_save_uint_16(&bytes[2 * at], loadWide(sample) << 6 | loadWide(sample) >> 4);
                else
                    bytes[at] = *sample;
            }
        }
    }
    return bytes;
}

/// Returns false if libpng fails. It has no locals that a longjmp would have to destroy.
bool encode(FILE *file, const GstVideoInfo &info, const std::vector<uint8_t> &rows)
{
    constexpr std::array kTypes{PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                                PNG_COLOR_TYPE_RGBA};
    png_structp png = png_create_write_struct(
        PNG_LIBPNG_VER_STRING, nullptr,
        [](png_structp self, const char *) { png_longjmp(self, 1); }, nullptr);
    png_infop header = png_create_info_struct(png);
    if (!header || setjmp(png_jmpbuf(png)) != 0) {
        png_destroy_write_struct(&png, &header);
        return false;
    }
    png_init_io(png, file);
    png_set_compression_level(png, kCompression);
    png_set_filter(png, 0, PNG_FILTER_UP);
    png_set_IHDR(png, header, info.width, info.height, info.finfo->depth[0] > 8 ? 16 : 8,
                 kTypes[info.finfo->n_components - 1], PNG_INTERLACE_NONE, 0, 0);
    if (info.par_n != info.par_d)
        png_set_pHYs(png, header, info.par_d, info.par_n, PNG_RESOLUTION_UNKNOWN);
    png_write_info(png, header);
    const Colourimetry colours = colourimetryOf(info);
    if (colours.isHdr() || colours.primaries != Colourimetry::Primaries::Bt709) {
        const std::array<png_byte, 4> codes{
            static_cast<png_byte>(gst_video_color_primaries_to_iso(info.colorimetry.primaries)),
            static_cast<png_byte>(gst_video_transfer_function_to_iso(info.colorimetry.transfer)), 0,
            1};
        png_write_chunk(png, reinterpret_cast<png_const_bytep>("cICP"), codes.data(), codes.size());
    }
    for (size_t at = 0; at < rows.size(); at += rows.size() / info.height)
        png_write_row(png, &rows[at]);
    png_write_end(png, header);
    png_destroy_write_struct(&png, &header);
    return true;
}

/// GStreamer 1.22's pngenc has no deep colour, and uses one core.
void writePng(const std::filesystem::path &path, const GstVideoInfo &info,
              const Owned<GstBuffer> &buffer)
{
    const std::vector<uint8_t> rows = packedRows(MappedFrame(info, buffer.get(), GST_MAP_READ),
                                                 static_cast<int>(info.finfo->n_components));
    FILE *file = std::fopen(path.c_str(), "wbe");
    const bool encoded = file && encode(file, info, rows);
    if ((file && std::fclose(file) != 0) || !encoded)
        throw Failure("\"" + path.filename().string() +
                      "\" cannot be written: " + g_strerror(errno) + ".");
}

class PictureWriter : public Writer {
public:
    PictureWriter(const Source &source, const GstVideoInfo &info, const Destination &destination)
        : source_(source), info_(info), destination_(destination)
    {
    }

    void write(Owned<GstBuffer> buffer, const Frame &frame) override
    {
        waitUntil(std::min(usableCores(), kMaxEncoders) - 1);
        const int number = source_.pattern ? source_.numbers.at(frame.number) : frame.number;
        pending_.push_back(std::async(std::launch::async, writePng,
                                      destination_.temporaryPath(number), info_,
                                      std::move(buffer)));
    }

    void finish() override { waitUntil(0); }

private:
    void waitUntil(int left)
    {
        for (; std::ssize(pending_) > left; pending_.pop_front())
            pending_.front().get();
    }

    const Source &source_;
    GstVideoInfo info_;
    const Destination &destination_;
    std::deque<std::future<void>> pending_;
};

} // namespace

std::unique_ptr<Writer> pictureWriter(const Source &source, const GstVideoInfo &info,
                                      const Destination &destination)
{
    return std::make_unique<PictureWriter>(source, info, destination);
}

} // namespace mrf::tools::cut
