// SPDX-License-Identifier: MIT

#include "seed/decode/decoders.h"

#ifdef MRF_HAVE_TIFF

#include <array>
#include <bit>
#include <cstdarg>
#include <vector>

#include <tiffio.h>
#include <unistd.h>

namespace mrf {
namespace {

// One strip may hold the largest picture; a file that asks for more is lying.
constexpr tmsize_t kMaxAllocation = tmsize_t{kMaxBitmapSide} * kMaxBitmapSide * sizeof(Rgba);

uint8_t narrow(uint16_t sample)
{
    return narrowSample(sample);
}

uint8_t narrow(float sample)
{
    return sample > 0 ? static_cast<uint8_t>(std::lround(std::min(sample, 1.0F) * 255)) : 0;
}

class TiffReader {
public:
    explicit TiffReader(std::FILE *file)
    {
        const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
            TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
        if (!options)
            throw std::bad_alloc();
        TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), kMaxAllocation);
        TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keepMessage, this);
        TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keepMessage, nullptr);
        lseek(fileno(file), 0, SEEK_SET);
        // "m": a mapped file that shrinks would kill the process.
        tiff_.reset(TIFFFdOpenExt(fileno(file), "", "rm", options.get()));
        check(tiff_ != nullptr);
    }

    Bitmap read()
    {
        Bitmap bitmap(field<uint32_t>(TIFFTAG_IMAGEWIDTH), field<uint32_t>(TIFFTAG_IMAGELENGTH));
        const int bits = field<uint16_t>(TIFFTAG_BITSPERSAMPLE);
        const bool isFloat = field<uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
        const bool plainGrey = field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL) == 1 &&
                               field<uint16_t>(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_MINISBLACK &&
                               !TIFFIsTiled(tiff_.get());
        // libtiff's own conversion rounds small 16-bit labels away, and takes no floats.
        if (plainGrey && bits == 16 && !isFloat)
            readGrey<uint16_t>(bitmap);
        else if (plainGrey && bits == 32 && isFloat)
            readGrey<float>(bitmap);
        else
            readAny(bitmap);
        return bitmap;
    }

private:
    template <typename Sample>
    void readGrey(Bitmap &bitmap)
    {
        std::vector<Sample> line(bitmap.size().width);
        for (int y = 0; y < bitmap.size().height; ++y) {
            check(TIFFReadScanline(tiff_.get(), line.data(), y, 0) > 0);
            std::transform(line.begin(), line.end(), bitmap.row(y).begin(), [](Sample sample) {
                const uint8_t grey = narrow(sample);
                return Rgba{grey, grey, grey, 255};
            });
        }
    }

    void readAny(Bitmap &bitmap)
    {
        auto *words = reinterpret_cast<uint32_t *>(bitmap.rowBytes(0));
        check(TIFFReadRGBAImageOriented(tiff_.get(), bitmap.size().width, bitmap.size().height,
                                        words, ORIENTATION_TOPLEFT, 1) != 0);
        if (std::endian::native == std::endian::big)
            TIFFSwabArrayOfLong(words, bitmap.size().area());
    }

    template <typename T>
    T field(uint32_t tag) const
    {
        T value = 0;
        TIFFGetFieldDefaulted(tiff_.get(), tag, &value);
        return value;
    }

    void check(bool succeeded) const
    {
        if (!succeeded)
            throwDamaged("TIFF", message_.data());
    }

    static int keepMessage(TIFF * /*tiff*/, void *reader, const char * /*module*/,
                           const char *format, va_list arguments)
    {
        if (reader) {
            auto &text = static_cast<TiffReader *>(reader)->message_;
            std::vsnprintf(text.data(), text.size(), format, arguments);
        }
        return 1; // keeps it off stderr
    }

    std::array<char, 128> message_{};
    // Unlike TIFFClose, this leaves the file open for its owner.
    std::unique_ptr<TIFF, decltype(&TIFFCleanup)> tiff_{nullptr, TIFFCleanup};
};

} // namespace

Bitmap decodeTiff(std::FILE *file)
{
    return TiffReader(file).read();
}

} // namespace mrf

#else

mrf::Bitmap mrf::decodeTiff(std::FILE * /*file*/)
{
    throw BitmapError("this build has no TIFF support");
}

#endif
