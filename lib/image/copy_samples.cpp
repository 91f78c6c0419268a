// SPDX-License-Identifier: MIT

#include "image/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/copy_samples.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// A vector of pixels extends beyond its last sample, so scalar code handles the end of each row.

/// Starts at `x`, and returns the first column that it did not copy.
template <ptrdiff_t kStep, typename Tag>
HWY_INLINE ptrdiff_t gatherVectors(Tag tag, const uint8_t *in, ptrdiff_t x, int count, uint8_t *out)
{
    const auto lanes = static_cast<ptrdiff_t>(hn::Lanes(tag));
    for (hn::Vec<Tag> first, second, third, fourth; x + lanes < count; x += lanes) {
        if constexpr (kStep == 2)
            hn::LoadInterleaved2(tag, in + x * kStep, first, second);
        else if constexpr (kStep == 3)
            hn::LoadInterleaved3(tag, in + x * kStep, first, second, third);
        else
            hn::LoadInterleaved4(tag, in + x * kStep, first, second, third, fourth);
        hn::StoreU(first, tag, out + x);
    }
    return x;
}

template <ptrdiff_t kStep>
void gatherRow(const uint8_t *in, int count, uint8_t *out)
{
    ptrdiff_t x = gatherVectors<kStep>(hn::ScalableTag<uint8_t>(), in, 0, count, out);
    x = gatherVectors<kStep>(hn::CappedTag<uint8_t, 8>(), in, x, count, out);
    for (; x < count; ++x)
        out[x] = in[x * kStep];
}

template <ptrdiff_t kStep>
void scatterRow(const uint8_t *in, int count, uint8_t *out)
{
    ptrdiff_t x = 0;
    if constexpr (kStep != 3 && std::endian::native == std::endian::little) {
        const hn::ScalableTag<hwy::UnsignedFromSize<kStep>> words;
        const hn::Rebind<uint8_t, decltype(words)> bytes;
        const auto lanes = static_cast<ptrdiff_t>(hn::Lanes(words));
        for (; x + lanes < count; x += lanes) {
            auto *pixels = reinterpret_cast<hwy::UnsignedFromSize<kStep> *>(out + x * kStep);
            const auto others = hn::AndNot(hn::Set(words, 0xff), hn::LoadU(words, pixels));
            hn::StoreU(hn::Or(others, hn::PromoteTo(words, hn::LoadU(bytes, in + x))), words,
                       pixels);
        }
    }
    for (; x < count; ++x)
        out[x * kStep] = in[x];
}

void copyRow(const uint8_t *in, int count, uint8_t *out)
{
    std::memcpy(out, in, count);
}

} // namespace

void copySamplesKernel(const Component &from, Size samples, const WritableComponent &to)
{
    static constexpr std::array kGather{&copyRow, &gatherRow<2>, &gatherRow<3>, &gatherRow<4>};
    static constexpr std::array kScatter{&copyRow, &scatterRow<2>, &scatterRow<3>, &scatterRow<4>};
    const auto copy =
        to.pixelStep == 1 ? kGather.at(from.pixelStep - 1) : kScatter.at(to.pixelStep - 1);
    for (int y = 0; y < samples.height; ++y)
        copy(from.row(y), samples.width, to.row(y));
}

void packRowKernel(const std::array<const uint8_t *, 4> &in, int count, uint8_t *out)
{
    const hn::ScalableTag<uint8_t> tag;
    const auto lanes = static_cast<ptrdiff_t>(hn::Lanes(tag));
    const auto [a, b, c, d] = in;
    ptrdiff_t x = 0;
    for (; x + lanes <= count; x += lanes)
        hn::StoreInterleaved4(hn::LoadU(tag, a + x), hn::LoadU(tag, b + x), hn::LoadU(tag, c + x),
                              hn::LoadU(tag, d + x), tag, out + 4 * x);
    for (; x < count; ++x)
        for (ptrdiff_t i = 0; i < 4; ++i)
            out[4 * x + i] = in[i][x];
}

/// `lumaByte` is the place of luma in a pixel's two bytes. `first` is the chroma of even pixels.
void packPairsKernel(const uint8_t *luma, const uint8_t *first, const uint8_t *second, int count,
                     int lumaByte, uint8_t *out)
{
    const hn::ScalableTag<uint8_t> tag;
    const auto lanes = static_cast<ptrdiff_t>(hn::Lanes(tag));
    ptrdiff_t x = 0;
    for (hn::Vec<decltype(tag)> even, odd; 2 * (x + lanes) <= count; x += lanes) {
        hn::LoadInterleaved2(tag, luma + 2 * x, even, odd);
        const auto a = hn::LoadU(tag, first + x);
        const auto b = hn::LoadU(tag, second + x);
        if (lumaByte == 0)
            hn::StoreInterleaved4(even, a, odd, b, tag, out + 4 * x);
        else
            hn::StoreInterleaved4(a, even, b, odd, tag, out + 4 * x);
    }
    for (; 2 * x < count; ++x) {
        out[4 * x + lumaByte] = luma[2 * x];
        out[4 * x + 1 - lumaByte] = first[x];
        out[4 * x + 3 - lumaByte] = second[x];
        if (2 * x + 1 < count)
            out[4 * x + 2 + lumaByte] = luma[2 * x + 1];
    }
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(copySamplesKernel);
HWY_EXPORT(packRowKernel);
HWY_EXPORT(packPairsKernel);

void copySamples(const Component &from, Size samples, const WritableComponent &to)
{
    // One long copy can skip reading the target into the cache, which a row is too short for.
    if (from.pixelStep == 1 && to.pixelStep == 1 && from.stride == samples.width &&
        to.stride == samples.width) {
        std::copy_n(from.data, samples.area(), to.data);
        return;
    }
    HWY_DYNAMIC_DISPATCH(copySamplesKernel)(from, samples, to);
}

void packSamples(const std::array<Component, 4> &from, Size samples,
                 const std::array<WritableComponent, 4> &to)
{
    const WritableComponent pixels = std::ranges::min(to, {}, &WritableComponent::data);
    std::array<const uint8_t *, 4> rows{};
    for (int y = 0; y < samples.height; ++y) {
        for (size_t c = 0; c < rows.size(); ++c)
            rows[to[c].data - pixels.data] = from[c].row(y);
        HWY_DYNAMIC_DISPATCH(packRowKernel)(rows, samples.width, pixels.row(y));
    }
}

void packPairs(const Image3U8 &from, const std::array<WritableComponent, 3> &to)
{
    const WritableComponent pixels = std::ranges::min(to, {}, &WritableComponent::data);
    const size_t first = to[1].data < to[2].data ? 1 : 2;
    const auto lumaByte = static_cast<int>(to[0].data - pixels.data);
    const auto kernel = HWY_DYNAMIC_DISPATCH(packPairsKernel);
    for (int y = 0; y < from[0].height(); ++y)
        kernel(from[0].row(y), from[first].row(y), from[3 - first].row(y), from[0].width(),
               lumaByte, pixels.row(y));
}

} // namespace mrf
#endif
