// SPDX-License-Identifier: MIT

#include "image/v210.h"

#include "image/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/v210.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The first of the two bytes that hold a group's sample, and the unused bits below it there.
constexpr int byteOf(int sample)
{
    return sample / 3 * 4 + sample % 3;
}

constexpr int shiftOf(int sample)
{
    return 2 * (sample % 3);
}

template <int kDepth>
void unpackGroup(const uint8_t *in, ptrdiff_t left, int pixels, const std::array<uint8_t *, 3> &out)
{
    const auto move = [&](int index, uint8_t *row, ptrdiff_t x) {
        const int sample = loadWide(in + byteOf(index)) >> shiftOf(index) & 0x3ff;
        storeSample(sample >> (10 - kDepth), kDepth, row, x);
    };
    for (int x = 0; x < pixels; ++x)
        move(2 * x + 1, out[0], left + x);
    for (int x = 0; 2 * x < pixels; ++x) {
        move(4 * x, out[1], left / 2 + x);
        move(4 * x + 2, out[2], left / 2 + x);
    }
}

#if HWY_TARGET != HWY_SCALAR
/// Moves eight of a group's samples to the tops of 16-bit lanes: by a shuffle, and a product that
/// shifts each by its own amount.
struct Selection {
    constexpr explicit Selection(const std::array<int, 8> &samples)
    {
        for (size_t i = 0; i < samples.size(); ++i) {
            bytes[2 * i] = static_cast<uint8_t>(byteOf(samples[i]));
            bytes[2 * i + 1] = static_cast<uint8_t>(byteOf(samples[i]) + 1);
            factors[i] = static_cast<uint16_t>(1 << (6 - shiftOf(samples[i])));
        }
    }

    std::array<uint8_t, 16> bytes{};
    std::array<uint16_t, 8> factors{};
};

constexpr Selection kLuma({1, 3, 5, 7, 9, 11, 0, 0});
constexpr Selection kChroma({0, 4, 8, 0, 2, 6, 10, 0});

/// Returns the first column that it did not unpack. Each store overlaps the next group.
template <int kDepth>
ptrdiff_t unpackVectors(const uint8_t *in, int width, std::array<uint8_t *, 3> out)
{
    const hn::FixedTag<uint8_t, 16> bytes;
    const hn::FixedTag<int16_t, 8> shorts;
    const hn::RebindToUnsigned<decltype(shorts)> words;
    const hn::Half<decltype(shorts)> half;
    const auto select = [&](const Selection &selection) HWY_ATTR {
        const auto pairs =
            hn::TableLookupBytes(hn::LoadU(bytes, in), hn::LoadU(bytes, selection.bytes.data()));
        const auto tops = hn::BitCast(words, pairs) * hn::LoadU(words, selection.factors.data());
        return hn::BitCast(shorts, hn::ShiftRight<16 - kDepth>(tops));
    };
    const auto put = [](auto tag, auto samples, uint8_t *row, ptrdiff_t x) HWY_ATTR {
        const hn::Rebind<uint8_t, decltype(tag)> narrow;
        const hn::Repartition<uint8_t, decltype(tag)> wide;
        if constexpr (kDepth == 8)
            hn::StoreU(hn::DemoteTo(narrow, samples), narrow, row + x);
        else
            hn::StoreU(hn::BitCast(wide, samples), wide, row + 2 * x);
    };
    ptrdiff_t left = 0;
    for (; left + 8 <= width; left += kV210GroupPixels, in += kV210GroupBytes) {
        const auto luma = select(kLuma);
        const auto chroma = select(kChroma);
        put(shorts, luma, out[0], left);
        put(half, hn::LowerHalf(half, chroma), out[1], left / 2);
        put(half, hn::UpperHalf(half, chroma), out[2], left / 2);
    }
    return left;
}
#endif

template <int kDepth>
void unpackRow(const uint8_t *in, int width, const std::array<uint8_t *, 3> &out)
{
    ptrdiff_t left = 0;
#if HWY_TARGET != HWY_SCALAR
    if constexpr (std::endian::native == std::endian::little)
        left = unpackVectors<kDepth>(in, width, out);
#endif
    for (; left < width; left += kV210GroupPixels)
        unpackGroup<kDepth>(in + left / kV210GroupPixels * kV210GroupBytes, left,
                            std::min(width - static_cast<int>(left), kV210GroupPixels), out);
}

} // namespace

void unpackV210Kernel(const uint8_t *in, int width, int depth, const std::array<uint8_t *, 3> &out)
{
    (depth == 8 ? unpackRow<8> : unpackRow<10>)(in, width, out);
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(unpackV210Kernel);

void unpackV210(const uint8_t *in, int width, int depth, const std::array<uint8_t *, 3> &out)
{
    HWY_DYNAMIC_DISPATCH(unpackV210Kernel)(in, width, depth, out);
}

void packGreyV210(const std::array<uint16_t, kV210GroupPixels> &luma, uint8_t *out)
{
    constexpr int kNeutral = 512;
    const auto put = [&](ptrdiff_t word, int first, int second, int third) {
        const int bits = first | second << 10 | third << 20;
        storeWide(bits, out + 4 * word);
        storeWide(bits >> 16, out + 4 * word + 2);
    };
    put(0, kNeutral, luma[0], kNeutral);
    put(1, luma[1], kNeutral, luma[2]);
    put(2, kNeutral, luma[3], kNeutral);
    put(3, luma[4], kNeutral, luma[5]);
}

} // namespace mrf
#endif
