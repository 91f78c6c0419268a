// SPDX-License-Identifier: MIT

#include <algorithm>
#include <vector>

#include <zlib.h>

#include "io/decoders.h"

namespace mrf {
namespace {

constexpr uint32_t kNone = 1;
constexpr uint32_t kLzw = 5;
constexpr uint32_t kDeflate = 8;
constexpr uint32_t kPackBits = 32773;
constexpr uint32_t kOldDeflate = 32946;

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
    for (const uint8_t byte : in) {
        bits = bits << 8 | byte;
        if ((bitCount += 8) < width)
            continue;
        const size_t code = bits >> (bitCount -= width) & ((1U << width) - 1);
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
        if (width < kMaxCodeBits && kFirstPhrase + phrases.size() == size_t{1} << width)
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

size_t decode(uint32_t compression, In in, Out out)
{
    switch (compression) {
    case kNone:
        return copy(in, out);
    case kLzw:
        return decodeLzw(in, out);
    case kDeflate:
    case kOldDeflate:
        return decodeDeflate(in, out);
    case kPackBits:
        return decodePackBits(in, out);
    default:
        throw BitmapError("its TIFF compression, number " + std::to_string(compression) +
                          ", is not supported; save it with LZW, Deflate, PackBits or none");
    }
}

} // namespace

void decompressTiff(uint32_t compression, std::span<const uint8_t> in, std::span<uint8_t> out)
{
    if (decode(compression, in, out) < out.size())
        throwDamaged("TIFF", "a strip holds too few pixels");
}

} // namespace mrf
