// SPDX-License-Identifier: MIT

#include "image/arithmetic.h"

#include <cassert>

#ifndef MRF_ARITHMETIC_OPERATION
#define MRF_ARITHMETIC_OPERATION
namespace mrf {
enum class Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
    AbsDifference,
    Length,
    Greater,
    ExpNeg,
    LogRatio,
    ClampAbs,
    Softsign,
};
} // namespace mrf
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "image/arithmetic.cpp"
#include <hwy/foreach_target.h> // must precede highway.h
#include <hwy/highway.h>

#include "base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace mrf::HWY_NAMESPACE {

template <Operation kOperation>
HWY_INLINE FloatVector evaluate(FloatVector a, FloatVector b)
{
    switch (kOperation) {
    case Operation::Add:
        return a + b;
    case Operation::Subtract:
        return a - b;
    case Operation::Multiply:
        return a * b;
    case Operation::Divide:
        return a / b;
    case Operation::Min:
        return hn::Min(a, b);
    case Operation::Max:
        return hn::Max(a, b);
    case Operation::AbsDifference:
        return hn::Abs(a - b);
    case Operation::Length:
        return hn::Sqrt(hn::MulAdd(a, a, b * b));
    case Operation::Greater:
        return hn::IfThenElseZero(a > b, splat(1));
    case Operation::ExpNeg:
        return expNeg(a / b);
    case Operation::LogRatio:
        return logarithm(a / b);
    case Operation::ClampAbs:
        return hn::Min(hn::Max(a, hn::Neg(b)), b);
    case Operation::Softsign:
        break;
    }
    return a / (hn::Abs(a) + b);
}

template <Operation kOperation>
void evaluateAll(const Operand &a, const Operand &b, PlaneF &result)
{
    const float *left = a.samples();
    const float *right = b.samples();
    const auto constant = splat(left ? b.constant() : a.constant());
    float *out = result.data();
    const size_t count = result.paddedCount();
    for (size_t i = 0; i < count; i += laneCount())
        store(evaluate<kOperation>(left ? load(left + i) : constant,
                                   right ? load(right + i) : constant),
              out + i);
}

template <size_t... kIndex>
constexpr auto operationTable(std::index_sequence<kIndex...> /*operations*/)
{
    return std::array{&evaluateAll<static_cast<Operation>(kIndex)>...};
}

void applyKernel(Operation operation, const Operand &a, const Operand &b, PlaneF &result)
{
    constexpr size_t kCount = static_cast<size_t>(Operation::Softsign) + 1;
    static constexpr auto kTable = operationTable(std::make_index_sequence<kCount>());
    kTable[static_cast<size_t>(operation)](a, b, result);
}

void addScaledKernel(float *total, const float *term, float weight, size_t count)
{
    for (size_t i = 0; i < count; i += laneCount())
        store(hn::MulAdd(load(term + i), splat(weight), load(total + i)), total + i);
}

void addProductKernel(float *total, const float *a, const float *b, float weight, size_t count)
{
    for (size_t i = 0; i < count; i += laneCount())
        store(hn::MulAdd(load(a + i) * load(b + i), splat(weight), load(total + i)), total + i);
}

/// Compares the first `count` samples of `a` with those `offset` further on in `b`.
void colourDistanceKernel(const Image3F &a, const Image3F &b, ptrdiff_t offset, size_t count,
                          float *out)
{
    const std::array left{a[0].data(), a[1].data(), a[2].data()};
    const std::array right{b[0].data() + offset, b[1].data() + offset, b[2].data() + offset};
    for (size_t i = 0; i < count; i += laneCount())
        store(colourNorm(load(left[0] + i) - load(right[0] + i),
                         load(left[1] + i) - load(right[1] + i),
                         load(left[2] + i) - load(right[2] + i)),
              out + i);
}

float dotKernel(const PlaneF &a, const PlaneF *b)
{
    const int width = a.width();
    const int whole = width - width % laneCount();
    const auto inside = hn::FirstN(kFloats, width - whole);
    double total = 0;
    for (int y = 0; y < a.height(); ++y) {
        const float *left = a.row(y);
        const float *right = b ? b->row(y) : nullptr;
        const auto term = [&](int x) HWY_ATTR {
            return right ? load(left + x) * load(right + x) : load(left + x);
        };
        auto rowTotal = hn::IfThenElseZero(inside, term(whole));
        for (int x = 0; x < whole; x += laneCount())
            rowTotal = rowTotal + term(x);
        total += hn::GetLane(hn::SumOfLanes(kFloats, rowTotal));
    }
    return static_cast<float>(total);
}

void toFloatsKernel(const uint8_t *in, float *out, size_t count)
{
    for (size_t i = 0; i < count; i += laneCount())
        store(load(in + i), out + i);
}

void toBytesKernel(const float *in, uint8_t *out, size_t count)
{
    for (size_t i = 0; i < count; i += laneCount())
        store(load(in + i), out + i);
}

} // namespace mrf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mrf {

HWY_EXPORT(applyKernel);
HWY_EXPORT(addScaledKernel);
HWY_EXPORT(addProductKernel);
HWY_EXPORT(colourDistanceKernel);
HWY_EXPORT(dotKernel);
HWY_EXPORT(toFloatsKernel);
HWY_EXPORT(toBytesKernel);

namespace {

PlaneF apply(Operation operation, const Operand &a, const Operand &b)
{
    assert(!a.samples() || !b.samples() || a.size() == b.size());
    PlaneF *reusable = a.reusable() ? a.reusable() : b.reusable();
    PlaneF result = reusable ? std::move(*reusable) : PlaneF(a.samples() ? a.size() : b.size());
    HWY_DYNAMIC_DISPATCH(applyKernel)(operation, a, b, result);
    return result;
}

} // namespace

PlaneF operator+(Operand a, Operand b)
{
    return apply(Operation::Add, a, b);
}

PlaneF operator-(Operand a, Operand b)
{
    return apply(Operation::Subtract, a, b);
}

PlaneF operator*(Operand a, Operand b)
{
    return apply(Operation::Multiply, a, b);
}

PlaneF operator/(Operand a, Operand b)
{
    return apply(Operation::Divide, a, b);
}

PlaneF min(Operand a, Operand b)
{
    return apply(Operation::Min, a, b);
}

PlaneF max(Operand a, Operand b)
{
    return apply(Operation::Max, a, b);
}

PlaneF absDifference(Operand a, Operand b)
{
    return apply(Operation::AbsDifference, a, b);
}

PlaneF length(Operand x, Operand y)
{
    return apply(Operation::Length, x, y);
}

PlaneF greater(Operand a, Operand b)
{
    return apply(Operation::Greater, a, b);
}

PlaneF expNeg(Operand x, Operand scale)
{
    return apply(Operation::ExpNeg, x, scale);
}

PlaneF logRatio(Operand a, Operand b)
{
    return apply(Operation::LogRatio, a, b);
}

PlaneF clampAbs(Operand x, Operand bound)
{
    return apply(Operation::ClampAbs, x, bound);
}

PlaneF softsign(Operand x, Operand knee)
{
    return apply(Operation::Softsign, x, knee);
}

void addScaled(PlaneF &total, const PlaneF &term, float weight)
{
    assert(total.size() == term.size());
    HWY_DYNAMIC_DISPATCH(addScaledKernel)(total.data(), term.data(), weight, total.paddedCount());
}

void addProduct(PlaneF &total, const PlaneF &a, const PlaneF &b, float weight)
{
    assert(total.size() == a.size() && total.size() == b.size());
    const auto kernel = HWY_DYNAMIC_DISPATCH(addProductKernel);
    kernel(total.data(), a.data(), b.data(), weight, total.paddedCount());
}

PlaneF colourDistance(const Image3F &a, const Image3F &b)
{
    assert(a[0].size() == b[0].size());
    PlaneF result(a[0].size());
    HWY_DYNAMIC_DISPATCH(colourDistanceKernel)(a, b, 0, result.paddedCount(), result.data());
    return result;
}

PlaneF colourStepRight(const Image3F &image)
{
    PlaneF result(image[0].size());
    const auto kernel = HWY_DYNAMIC_DISPATCH(colourDistanceKernel);
    kernel(image, image, 1, result.paddedCount(), result.data());
    for (int y = 0; y < result.height(); ++y)
        result.at(result.width() - 1, y) = 0;
    return result;
}

PlaneF colourStepDown(const Image3F &image)
{
    PlaneF result(image[0].size());
    const ptrdiff_t stride = result.stride();
    const auto kernel = HWY_DYNAMIC_DISPATCH(colourDistanceKernel);
    kernel(image, image, stride, result.paddedCount() - stride, result.data());
    std::fill_n(result.row(result.height() - 1), stride, 0.0F);
    return result;
}

float sum(const PlaneF &plane)
{
    return HWY_DYNAMIC_DISPATCH(dotKernel)(plane, nullptr);
}

float dot(const PlaneF &a, const PlaneF &b)
{
    assert(a.size() == b.size());
    return HWY_DYNAMIC_DISPATCH(dotKernel)(a, &b);
}

PlaneF toFloats(const PlaneU8 &bytes)
{
    PlaneF result(bytes.size());
    HWY_DYNAMIC_DISPATCH(toFloatsKernel)(bytes.data(), result.data(), result.paddedCount());
    return result;
}

PlaneU8 toBytes(const PlaneF &plane)
{
    PlaneU8 result(plane.size());
    HWY_DYNAMIC_DISPATCH(toBytesKernel)(plane.data(), result.data(), result.paddedCount());
    return result;
}

} // namespace mrf
#endif
