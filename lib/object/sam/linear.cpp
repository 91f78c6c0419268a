// SPDX-License-Identifier: MIT

#include "object/sam/linear.h"

#include <map>
#include <mutex>
#include <span>

#include <dnnl.hpp>

namespace mrf::sam {
namespace {

using Layout = dnnl::memory::desc;
using Type = dnnl::memory::data_type;

const dnnl::engine &engine()
{
    static const dnnl::engine kEngine(dnnl::engine::kind::cpu, 0);
    return kEngine;
}

template <typename T>
Layout layoutOf(const Plane<T> &matrix, Type type)
{
    return {{matrix.height(), matrix.width()}, type, {matrix.stride(), 1}};
}

dnnl::matmul::primitive_desc describeProduct(const Layout &in, const Layout &weights,
                                             const Layout &out)
{
    // The library's own scratch memory may not be used from several threads.
    dnnl::primitive_attr attributes;
    attributes.set_scratchpad_mode(dnnl::scratchpad_mode::user);
#if DNNL_VERSION_MAJOR < 3
    return {dnnl::matmul::desc(in, weights, out), attributes, engine()};
#else
    return {engine(), in, weights, out, attributes};
#endif
}

/// Without VNNI, x86 adds two products in 16 bits, which weights of 8 bits could overflow.
float maxWeight()
{
    const auto isa = static_cast<unsigned>(dnnl::get_effective_cpu_isa());
    const auto has = [isa](dnnl::cpu_isa wanted) {
        return (isa & static_cast<unsigned>(wanted)) == static_cast<unsigned>(wanted);
    };
    return has(dnnl::cpu_isa::avx512_core_vnni) || has(dnnl::cpu_isa::avx2_vnni) ? 127 : 63;
}

} // namespace

void multiply(const Block &a, const Block &b, bool transposed, float *out, ptrdiff_t stride)
{
    dnnl::error::wrap_c_api(dnnl_sgemm('N', transposed ? 'T' : 'N', a.rows,
                                       transposed ? b.rows : b.columns, a.columns, 1, a.data,
                                       a.stride, b.data, b.stride, 0, out, stride),
                            "a matrix product failed");
}

class Linear::Quantised {
public:
    explicit Quantised(const Matrix &weights) : scales_({weights.height(), 1}, 0), totals_(scales_)
    {
        const int inputs = weights.width();
        const int outputs = weights.height();
        const float levels = maxWeight();
        Plane<int8_t> bytes({outputs, inputs}, 0);
        for (int output = 0; output < outputs; ++output) {
            const std::span row(weights.row(output), inputs);
            const auto [low, high] = std::ranges::minmax(row);
            const float scale = scales_.at(output, 0) = std::max({-low, high, 1e-9F}) / levels;
            for (int input = 0; input < inputs; ++input) {
                const float level = std::rint(row[input] / scale);
                bytes.at(output, input) = static_cast<int8_t>(level);
                totals_.at(output, 0) += level;
            }
        }
        constexpr int kTypicalRows = 256;
        const auto any = dnnl::memory::format_tag::any;
        const auto plain = dnnl::memory::format_tag::ab;
        weights_ = {describeProduct({{kTypicalRows, inputs}, Type::u8, plain},
                                    {{inputs, outputs}, Type::s8, any},
                                    {{kTypicalRows, outputs}, Type::s32, plain})
                        .weights_desc(),
                    engine()};
        dnnl::memory source(layoutOf(bytes, Type::s8), engine(), bytes.data());
        dnnl::stream stream(engine());
        dnnl::reorder(source, weights_).execute(stream, source, weights_);
        stream.wait();
    }

    void multiply(const Matrix &in, int first, int count, Matrix &out)
    {
        PlaneU8 bytes({in.width(), count});
        std::vector<RowScale> rows(count);
        for (int y = 0; y < count; ++y)
            rows[y] = quantiseRow(in.row(first + y), in.width(), bytes.row(y));
        Plane<int32_t> sums({out.width(), count});
        const Layout from = layoutOf(bytes, Type::u8);
        const Layout to = layoutOf(sums, Type::s32);
        const auto &[product, scratchLayout] = productFor(count, from, to);
        const AlignedBuffer scratch(scratchLayout.get_size() + 1);
        dnnl::stream stream(engine());
        product.execute(stream, {{DNNL_ARG_SRC, {from, engine(), bytes.data()}},
                                 {DNNL_ARG_WEIGHTS, weights_},
                                 {DNNL_ARG_DST, {to, engine(), sums.data()}},
                                 {DNNL_ARG_SCRATCHPAD, {scratchLayout, engine(), scratch.data()}}});
        stream.wait();
        for (int y = 0; y < count; ++y)
            dequantiseRow(sums.row(y), rows[y], scales_.data(), totals_.data(), out.width(),
                          out.row(first + y));
    }

private:
    struct Product {
        dnnl::matmul primitive;
        Layout scratch;
    };

    const Product &productFor(int rows, const Layout &from, const Layout &to)
    {
        const std::lock_guard lock(mutex_);
        if (!products_.contains(rows)) {
            const auto description = describeProduct(from, weights_.get_desc(), to);
            products_[rows] = {dnnl::matmul(description), description.scratchpad_desc()};
        }
        return products_[rows];
    }

    Matrix scales_;
    Matrix totals_;
    dnnl::memory weights_; // in the layout that the library prefers
    std::mutex mutex_;
    std::map<int, Product> products_; // by the number of rows
};

Linear::Linear(Matrix weights, Matrix biases)
    : weights_(std::move(weights)), biases_(std::move(biases))
{
}

Linear::Linear(const Weights &weights, int inputs, int outputs)
    : weights_(weights.matrix("weight", outputs, inputs)),
      biases_(weights.matrix("bias", 1, outputs))
{
}

Matrix Linear::operator()(const Matrix &in, Activation activation, Precision precision) const
{
    if (precision == Precision::Quantised && !quantised_)
        quantised_ = std::make_shared<Quantised>(weights_);
    Matrix out({weights_.height(), in.height()});
    forEachBlock(in.height(), [&](int first, int count) {
        if (precision == Precision::Quantised)
            quantised_->multiply(in, first, count, out);
        else
            multiply({in.row(first), count, in.width(), in.stride()},
                     {weights_.data(), weights_.height(), weights_.width(), weights_.stride()},
                     true, out.row(first), out.stride());
        for (int y = first; y < first + count; ++y)
            activateRow(out.row(y), biases_.data(), activation, out.width());
    });
    return out;
}

} // namespace mrf::sam
