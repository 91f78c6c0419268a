// SPDX-License-Identifier: MIT

#include "io/tiff_compression.h"

#include <algorithm>
#include <vector>

#include <zlib.h>

#include "io/decoders.h"

namespace mrf {
namespace {

enum Compression : uint32_t {
    kNone = 1,
    kModifiedHuffman = 2,
    kGroup3 = 3,
    kGroup4 = 4,
    kLzw = 5,
    kJpeg = 7,
    kDeflate = 8,
    kPackBits = 32773,
    kOldDeflate = 32946,
};

constexpr std::array<std::pair<uint32_t, const char *>, 12> kUnsupported{{{6, "obsolete JPEG"},
                                                                          {32809, "ThunderScan"},
                                                                          {32909, "PixarLog"},
                                                                          {34661, "JBIG"},
                                                                          {34676, "LogLuv"},
                                                                          {34677, "LogLuv"},
                                                                          {34712, "JPEG 2000"},
                                                                          {34887, "LERC"},
                                                                          {34925, "LZMA"},
                                                                          {50000, "Zstandard"},
                                                                          {50001, "WebP"},
                                                                          {50002, "JPEG XL"}}};

using In = std::span<const uint8_t>;
using Out = std::span<uint8_t>;

// Each of these returns how much of `out` it filled.

size_t copy(In in, Out out)
{
    const size_t count = std::min(in.size(), out.size());
    std::copy_n(in.begin(), count, out.begin());
    return count;
}

size_t decodePackBits(In in, Out out)
{
    constexpr size_t kNoOp = 128; // lower headers count literal bytes, higher ones repeats
    size_t filled = 0;
    while (in.size() > 1 && filled < out.size()) {
        const size_t header = in[0];
        in = in.subspan(1);
        if (header < kNoOp) {
            const In literal = in.first(std::min(header + 1, in.size()));
            filled += copy(literal, out.subspan(filled));
            in = in.subspan(literal.size());
        } else if (header > kNoOp) {
            const size_t count = std::min(2 * kNoOp + 1 - header, out.size() - filled);
            std::fill_n(&out[filled], count, in[0]);
            filled += count;
            in = in.subspan(1);
        }
    }
    return filled;
}

size_t decodeLzw(In in, Out out)
{
    constexpr size_t kClear = 256;
    constexpr size_t kEnd = 257;
    constexpr size_t kFirstPhrase = 258;
    constexpr int kMinCodeBits = 9;
    constexpr int kMaxCodeBits = 12;

    // Every phrase has been written before, so it is stored as a span of the output.
    std::vector<In> phrases;
    size_t filled = 0;
    uint32_t bits = 0;
    int bitCount = 0;
    int width = kMinCodeBits;
    // Before TIFF 6, codes were packed from the lowest bit, and grew one code later.
    const bool old = in.size() > 1 && in[0] == 0 && (in[1] & 1) != 0;
    for (const uint8_t byte : in) {
        bits = old ? bits >> 8 | uint32_t{byte} << 24 : bits << 8 | byte;
        if ((bitCount += 8) < width)
            continue;
        const size_t code = bits >> (old ? 32 - bitCount : bitCount - width) & ((1U << width) - 1);
        bitCount -= width;
        if (code == kEnd || filled == out.size() || code >= kFirstPhrase + phrases.size())
            break;
        if (code == kClear) {
            phrases.clear();
            width = kMinCodeBits;
            continue;
        }
        const size_t start = filled;
        if (code < kClear) {
            out[filled++] = static_cast<uint8_t>(code);
        } else {
            // Byte by byte, because the newest phrase ends in the first byte that is written here.
            const In phrase = phrases[code - kFirstPhrase];
            for (size_t i = 0; i < phrase.size() && filled < out.size(); ++i)
                out[filled++] = phrase[i];
        }
        if (kFirstPhrase + phrases.size() < size_t{1} << kMaxCodeBits)
            phrases.emplace_back(out.subspan(start, std::min(filled + 1, out.size()) - start));
        if (width < kMaxCodeBits &&
            kFirstPhrase + phrases.size() == (size_t{1} << width) + (old ? 1 : 0))
            ++width;
    }
    return filled;
}

size_t decodeDeflate(In in, Out out)
{
    uLongf filled = out.size();
    const int status = uncompress(out.data(), &filled, in.data(), in.size());
    return status == Z_OK || status == Z_BUF_ERROR ? filled : 0;
}

uint8_t reversed(uint8_t byte)
{
    byte = static_cast<uint8_t>(byte << 4 | byte >> 4);
    byte = static_cast<uint8_t>((byte & 0x33) << 2 | (byte >> 2 & 0x33));
    return static_cast<uint8_t>((byte & 0x55) << 1 | (byte >> 1 & 0x55));
}

} // namespace

TiffDecompressor::TiffDecompressor(const TiffDirectory &tiff)
    : compression_(tiff.value(TiffTag::Compression, kNone)),
      lowestBitFirst_(tiff.value(TiffTag::FillOrder, 1) == 2),
      isYCbCr_(tiff.value(TiffTag::Photometric, 0) == TiffPhotometric::kYCbCr),
      jpegTables_(tiff.bytesOf(TiffTag::JpegTables))
{
    const auto *unsupported =
        std::ranges::find(kUnsupported, compression_, &std::pair<uint32_t, const char *>::first);
    const std::array supported{kNone, kModifiedHuffman, kGroup3,   kGroup4,    kLzw,
                               kJpeg, kDeflate,         kPackBits, kOldDeflate};
    if (std::ranges::count(supported, compression_) == 0)
        throwUnsupported("TIFF with " +
                             (unsupported != kUnsupported.end()
                                  ? std::string(unsupported->second) + " compression"
                                  : "compression number " + std::to_string(compression_)),
                         "a TIFF with LZW or Deflate, or a PNG");
    if (isYCbCr_ && compression_ != kJpeg)
        throwUnsupported("TIFF with YCbCr samples", "an RGB TIFF or a PNG");
    if (compression_ == kGroup3)
        fax_ = (tiff.value(TiffTag::Group3Options, 0) & 1) != 0 ? FaxCoding::Group3Mixed
                                                                : FaxCoding::Group3;
    else if (compression_ == kGroup4 || compression_ == kModifiedHuffman)
        fax_ = compression_ == kGroup4 ? FaxCoding::Group4 : FaxCoding::ModifiedHuffman;
}

bool TiffDecompressor::usesPredictor() const
{
    return compression_ == kLzw || compression_ == kDeflate || compression_ == kOldDeflate;
}

void TiffDecompressor::operator()(std::vector<uint8_t> in, int width, size_t rowBytes,
                                  Out out) const
{
    if (compression_ == kJpeg)
        return decodeJpegStrip(jpegTables_, in, isYCbCr_, rowBytes, out);
    if (lowestBitFirst_)
        std::ranges::transform(in, in.begin(), reversed);
    if (fax_)
        return decodeFax(*fax_, in, width, rowBytes, out);
    const auto decode = compression_ == kNone       ? copy
                        : compression_ == kLzw      ? decodeLzw
                        : compression_ == kPackBits ? decodePackBits
                                                    : decodeDeflate;
    if (decode(in, out) < out.size())
        throwDamaged("TIFF", "a strip holds too few pixels");
}

} // namespace mrf
