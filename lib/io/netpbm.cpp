// SPDX-License-Identifier: MIT

#include <cctype>
#include <vector>

#include "io/decoders.h"

namespace mrf {
namespace {

constexpr int kMaxNumber = 99'999'999; // one more digit still fits an int

/// Reads PBM, PGM and PPM, as text (P1 to P3) or binary (P4 to P6).
class NetpbmReader {
public:
    explicit NetpbmReader(std::FILE *file) : file_(file) {}

    void read(BitmapBuilder &builder)
    {
        next();
        kind_ = next() - '0';
        const int width = number();
        const int height = number();
        builder.begin(width, height);
        white_ = isBilevel() ? 1 : number();
        if (white_ < 1 || white_ > 0xffff)
            throwDamaged("PGM", "impossible maximum value");

        const size_t channels = kind_ % 3 == 0 ? 3 : 1;
        std::vector<uint8_t> line(width * channels);
        std::vector<Rgba> pixels(width);
        for (int y = 0; y < height; ++y) {
            readLine(line);
            const uint8_t *in = line.data();
            for (Rgba &pixel : pixels) {
                pixel = {in[0], in[channels / 2], in[channels - 1], 255};
                in += channels;
            }
            builder.addRow(y, pixels);
        }
    }

private:
    bool isBilevel() const { return kind_ % 3 == 1; }

    void readLine(std::span<uint8_t> line)
    {
        int bits = 0;
        for (size_t x = 0; x < line.size(); ++x) {
            int sample = 0;
            if (kind_ == 1) {
                sample = skipBlanks() == '0' ? 1 : 0; // a set bit is black
            } else if (kind_ == 4) {
                bits = x % 8 == 0 ? next() : bits << 1;
                sample = (bits & 0x80) == 0 ? 1 : 0;
            } else if (kind_ < 4) {
                sample = number();
            } else {
                sample = next();
                sample = white_ > 0xff ? sample << 8 | next() : sample;
            }
            line[x] = narrowSample(std::min(sample, white_) * int64_t{0xffff} / white_);
        }
    }

    int next()
    {
        const int byte = getc_unlocked(file_);
        if (byte == EOF)
            throwTruncated();
        return byte;
    }

    /// Returns the first character that is neither a blank nor in a comment.
    int skipBlanks()
    {
        for (bool inComment = false;;) {
            const int character = next();
            inComment = character == '#' || (inComment && character != '\n');
            if (!inComment && !std::isspace(character))
                return character;
        }
    }

    /// Also consumes the one character that ends the number.
    int number()
    {
        int character = skipBlanks();
        if (!std::isdigit(character))
            throwDamaged("PGM", "a number is missing");
        int value = 0;
        for (; std::isdigit(character); character = getc_unlocked(file_)) {
            if (value > kMaxNumber)
                throwDamaged("PGM", "a number is too large");
            value = value * 10 + (character - '0');
        }
        return value;
    }

    std::FILE *file_;
    int kind_ = 0;
    int white_ = 1;
};

} // namespace

void decodeNetpbm(std::FILE *file, BitmapBuilder &builder)
{
    NetpbmReader(file).read(builder);
}

} // namespace mrf
