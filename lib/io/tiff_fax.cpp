// SPDX-License-Identifier: MIT

#include "io/tiff_fax.h"

#include "io/decoders.h"

namespace mrf {
namespace {

// The codes of T.4, each with a 1 put before it to show its length. They stand for runs of 0 to 63,
// and then for 64, 128 and so on. The longest runs have the same codes in both colours.
constexpr std::array<uint16_t, 91> kWhiteCodes{
    0x135, 0x47,  0x17,  0x18,  0x1b,  0x1c,  0x1e,  0x1f,  0x33,  0x34,  0x27,  0x28,  0x48,
    0x43,  0x74,  0x75,  0x6a,  0x6b,  0xa7,  0x8c,  0x88,  0x97,  0x83,  0x84,  0xa8,  0xab,
    0x93,  0xa4,  0x98,  0x102, 0x103, 0x11a, 0x11b, 0x112, 0x113, 0x114, 0x115, 0x116, 0x117,
    0x128, 0x129, 0x12a, 0x12b, 0x12c, 0x12d, 0x104, 0x105, 0x10a, 0x10b, 0x152, 0x153, 0x154,
    0x155, 0x124, 0x125, 0x158, 0x159, 0x15a, 0x15b, 0x14a, 0x14b, 0x132, 0x133, 0x134, 0x3b,
    0x32,  0x57,  0xb7,  0x136, 0x137, 0x164, 0x165, 0x168, 0x167, 0x2cc, 0x2cd, 0x2d2, 0x2d3,
    0x2d4, 0x2d5, 0x2d6, 0x2d7, 0x2d8, 0x2d9, 0x2da, 0x2db, 0x298, 0x299, 0x29a, 0x58,  0x29b};
constexpr std::array<uint16_t, 91> kBlackCodes{
    0x437,  0xa,    0x7,    0x6,    0xb,    0x13,   0x12,   0x23,   0x45,   0x44,   0x84,   0x85,
    0x87,   0x104,  0x107,  0x218,  0x417,  0x418,  0x408,  0x867,  0x868,  0x86c,  0x837,  0x828,
    0x817,  0x818,  0x10ca, 0x10cb, 0x10cc, 0x10cd, 0x1068, 0x1069, 0x106a, 0x106b, 0x10d2, 0x10d3,
    0x10d4, 0x10d5, 0x10d6, 0x10d7, 0x106c, 0x106d, 0x10da, 0x10db, 0x1054, 0x1055, 0x1056, 0x1057,
    0x1064, 0x1065, 0x1052, 0x1053, 0x1024, 0x1037, 0x1038, 0x1027, 0x1028, 0x1058, 0x1059, 0x102b,
    0x102c, 0x105a, 0x1066, 0x1067, 0x40f,  0x10c8, 0x10c9, 0x105b, 0x1033, 0x1034, 0x1035, 0x206c,
    0x206d, 0x204a, 0x204b, 0x204c, 0x204d, 0x2072, 0x2073, 0x2074, 0x2075, 0x2076, 0x2077, 0x2052,
    0x2053, 0x2054, 0x2055, 0x205a, 0x205b, 0x2064, 0x2065};
constexpr std::array<uint16_t, 13> kLongCodes{0x808,  0x80c,  0x80d,  0x1012, 0x1013,
                                              0x1014, 0x1015, 0x1016, 0x1017, 0x101c,
                                              0x101d, 0x101e, 0x101f};
constexpr int kMakeUpUnit = 64;
constexpr int kMaxCodeBits = 13;
constexpr int kEndOfLineZeros = 11;

/// The run for each code, or -1.
using RunTable = std::vector<int16_t>;

RunTable tableOf(std::span<const uint16_t> codes)
{
    RunTable runs(2 << kMaxCodeBits, -1);
    int run = 0;
    for (const std::span<const uint16_t> some : {codes, std::span<const uint16_t>(kLongCodes)}) {
        for (const uint16_t code : some) {
            runs[code] = static_cast<int16_t>(run);
            run += run < kMakeUpUnit ? 1 : kMakeUpUnit;
        }
    }
    return runs;
}

/// The columns at which a row changes colour, starting from white.
using Changes = std::vector<int>;

class FaxReader {
public:
    FaxReader(std::span<const uint8_t> in, int width) : in_(in), width_(width) {}

    Changes row(FaxCoding coding, const Changes &above)
    {
        if (coding == FaxCoding::Group4)
            return twoDimensionalRow(above);
        if (coding == FaxCoding::ModifiedHuffman)
            position_ = (position_ + 7) / 8 * 8;
        else
            skipEndOfLine();
        if (coding == FaxCoding::Group3Mixed && !bit())
            return twoDimensionalRow(above);
        Changes changes;
        for (int x = 0; x < width_;)
            x = addRun(x, changes);
        return changes;
    }

private:
    Changes twoDimensionalRow(const Changes &above)
    {
        Changes changes;
        size_t next = 0; // the first change above that is to the right of x
        const auto aboveAt = [&](size_t i) { return i < above.size() ? above[i] : width_; };
        for (int x = -1; x < width_;) {
            while (aboveAt(next) <= x)
                ++next;
            const size_t match = next + (next + changes.size()) % 2; // T.4's b1
            // The modes differ in their leading zeros.
            int zeros = 0;
            while (!bit())
                ++zeros;
            if (zeros == 2) { // horizontal
                x = addRun(addRun(std::max(x, 0), changes), changes);
            } else if (zeros == 3) { // pass
                x = aboveAt(match + 1);
            } else { // vertical
                const int distance = zeros < 2 ? zeros : zeros - 2;
                const int to = aboveAt(match) + (zeros == 0 || bit() ? distance : -distance);
                if (distance > 3 || to < std::max(x, 0))
                    fail();
                changes.push_back(x = std::min(to, width_));
            }
        }
        return changes;
    }

    /// Returns the column at which the run ends.
    int addRun(int x, Changes &changes)
    {
        static const std::array kTables{tableOf(kWhiteCodes), tableOf(kBlackCodes)};
        const RunTable &runs = kTables[changes.size() % 2];
        for (int run = kMakeUpUnit; run >= kMakeUpUnit;) {
            size_t code = 1;
            while (runs[code] < 0)
                if ((code = 2 * code + (bit() ? 1 : 0)) >= runs.size())
                    fail();
            run = runs[code];
            x = std::min(x + run, width_);
        }
        changes.push_back(x);
        return x;
    }

    void skipEndOfLine()
    {
        const size_t start = position_;
        while (!bit()) {
        }
        if (position_ - start <= kEndOfLineZeros)
            position_ = start;
    }

    bool bit()
    {
        if (position_ / 8 >= in_.size())
            fail();
        const bool set = (in_[position_ / 8] << position_ % 8 & 0x80) != 0;
        ++position_;
        return set;
    }

    [[noreturn]] static void fail() { throwDamaged("TIFF", "a fax code is wrong or missing"); }

    std::span<const uint8_t> in_;
    int width_;
    size_t position_ = 0; // in bits
};

} // namespace

void decodeFax(FaxCoding coding, std::span<const uint8_t> in, int width, size_t rowBytes,
               std::span<uint8_t> out)
{
    FaxReader reader(in, width);
    Changes changes;
    for (; !out.empty(); out = out.subspan(rowBytes)) {
        changes = reader.row(coding, changes);
        std::fill_n(out.begin(), rowBytes, 0);
        for (size_t i = 0; i < changes.size(); i += 2)
            for (int x = changes[i]; x < (i + 1 < changes.size() ? changes[i + 1] : width); ++x)
                out[x / 8] |= 0x80 >> x % 8;
    }
}

} // namespace mrf
