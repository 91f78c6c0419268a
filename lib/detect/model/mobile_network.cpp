// SPDX-License-Identifier: MIT

#include "detect/model/mobile_network.h"

#include <exception>

#include "image/arithmetic.h"

namespace mrf {
namespace {

using Integers = std::vector<int64_t>;

// Anything larger is left to OpenCV, which keeps sizes here far from overflow.
constexpr int64_t kMaxKernelSide = 7;
constexpr int64_t kMaxChannels = 1024;
constexpr int64_t kMaxSamples = 1 << 24;

struct Unsupported : std::exception {};

void require(bool condition)
{
    if (!condition)
        throw Unsupported();
}

/// Checks that the node has no attributes but these, and that those which it has are equal.
void requireAttributes(const OnnxNode &node, const decltype(OnnxNode::attributes) &allowed)
{
    for (const auto &[name, value] : node.attributes)
        require(allowed.contains(name) && allowed.at(name) == value);
}

Integers integersOf(const OnnxNode &node, std::string_view name, Integers absent)
{
    const auto found = node.attributes.find(name);
    if (found == node.attributes.end())
        return absent;
    const auto *values = std::get_if<Integers>(&found->second);
    require(values && values->size() == absent.size());
    require(std::ranges::all_of(*values,
                                [](int64_t value) { return value >= 0 && value <= kMaxChannels; }));
    return *values;
}

} // namespace

/// Translates the nodes in order, and checks every shape.
class MobileNetwork::Builder {
public:
    Builder(const OnnxGraph &graph, Size size) : graph_(graph), nodes_(graph.nodes)
    {
        const OnnxNode &first = take();
        require(first.type == "Conv" && first.inputs[0] == graph.input);
        network_.stem_ = convolutionOf(first, {size, 3}, 1);
        define({network_.stem_.outputSize(size), network_.stem_.weights.width()});
        while (peek(0) != "ConvTranspose")
            addStep(take());
        addLastStep(take());
        require(nodes_.empty());
    }

    MobileNetwork result() && { return std::move(network_); }

private:
    struct Shape {
        Size size;
        int channels;

        bool operator==(const Shape &) const = default;
    };

    std::string_view peek(size_t ahead) const
    {
        return ahead < nodes_.size() ? nodes_[ahead].type : "";
    }

    const OnnxNode &take()
    {
        require(!nodes_.empty() && !nodes_.front().inputs.empty());
        const OnnxNode &node = nodes_.front();
        nodes_ = nodes_.subspan(1);
        output_ = node.output;
        return node;
    }

    /// Takes the next node if it is of this type, and works on the last one's output.
    bool takeFollower(std::string_view type)
    {
        if (peek(0) != type || nodes_.front().inputs != std::vector{output_})
            return false;
        take();
        return true;
    }

    /// Gives the next map the name of the last node's output. An activation's input gets no map.
    void define(Shape shape)
    {
        require(int64_t{shape.size.width} * shape.size.height *
                    std::max(shape.channels, kRowAlignment) <=
                kMaxSamples);
        require(maps_.emplace(output_, shapes_.size()).second);
        shapes_.push_back(shape);
        network_.lastUse_.push_back(network_.steps_.size());
    }

    size_t mapOf(std::string_view name) const
    {
        require(maps_.contains(name));
        return maps_.at(name);
    }

    const OnnxWeights &weightsOf(const OnnxNode &node, size_t input, size_t dimensions) const
    {
        require(input < node.inputs.size() && graph_.weights.contains(node.inputs[input]));
        const OnnxWeights &weights = graph_.weights.at(node.inputs[input]);
        require(weights.shape.size() == dimensions);
        int64_t count = 1;
        for (const int64_t side : weights.shape) {
            require(side > 0 && side <= kMaxChannels);
            count *= side;
        }
        require(count == std::ssize(weights.values));
        return weights;
    }

    Activation takeActivation()
    {
        if (takeFollower("Relu"))
            return Activation::Relu;
        const std::string_view input = output_;
        const std::span<const OnnxNode> next = nodes_;
        if (!takeFollower("HardSigmoid"))
            return Activation::None;
        requireAttributes(next[0], {{"alpha", 1.0F / 6}, {"beta", 0.5F}});
        require(next[0].attributes.contains("alpha") && peek(0) == "Mul");
        require(take().inputs == std::vector{input, next[0].output});
        return Activation::HardSwish;
    }

    MobileConvolution convolutionOf(const OnnxNode &node, Shape input, int groups)
    {
        const OnnxWeights &kernel = weightsOf(node, 1, 4);
        const OnnxWeights &biases = weightsOf(node, 2, 1);
        const int64_t outputs = kernel.shape[0];
        const int64_t side = kernel.shape[2];
        const Integers strides = integersOf(node, "strides", {1, 1});
        const Integers pads = integersOf(node, "pads", {0, 0, 0, 0});
        requireAttributes(node, {{"dilations", Integers{1, 1}},
                                 {"group", Integers{groups}},
                                 {"kernel_shape", Integers{side, side}},
                                 {"pads", pads},
                                 {"strides", strides}});
        require(kernel.shape == Integers{outputs, input.channels / groups, side, side} &&
                biases.shape[0] == outputs && (groups == 1 || outputs == groups));
        require(side <= kMaxKernelSide && std::ranges::max(pads) < side && strides[0] > 0 &&
                strides[0] == strides[1] && input.size.height + pads[0] + pads[2] >= side &&
                input.size.width + pads[1] + pads[3] >= side);

        const auto taps = static_cast<int>(std::ssize(kernel.values) / outputs);
        PlaneF weights({static_cast<int>(outputs), taps + 1}, 0);
        for (int output = 0; output < outputs; ++output) {
            for (int tap = 0; tap < taps; ++tap)
                weights.at(output, tap) = kernel.values[output * taps + tap];
            weights.at(output, taps) = biases.values[output];
        }
        const auto pad = [&](size_t i) { return static_cast<int>(pads[i]); };
        return {static_cast<int>(side),
                static_cast<int>(strides[0]),
                {pad(1), pad(0), pad(3), pad(2)},
                std::move(weights),
                takeActivation()};
    }

    void add(Step step, Shape result)
    {
        network_.lastUse_[step.first] = network_.lastUse_[step.second] = network_.steps_.size();
        network_.steps_.push_back(std::move(step));
        define(result);
    }

    template <typename Layer>
    void addUnary(size_t input, Shape result, Layer layer)
    {
        add({input, input,
             [layer = std::move(layer)](const FeatureMap &map, const FeatureMap &) {
                 return layer(map);
             }},
            result);
    }

    void addConvolution(const OnnxNode &node, size_t input)
    {
        const Shape shape = shapes_[input];
        const bool depthwise = integersOf(node, "group", {1})[0] != 1;
        MobileConvolution layer = convolutionOf(node, shape, depthwise ? shape.channels : 1);
        require(depthwise || (layer.side == 1 && layer.stride == 1));
        const Shape result{layer.outputSize(shape.size), layer.weights.width()};
        addUnary(input, result, [depthwise, layer = std::move(layer)](const FeatureMap &map) {
            return depthwise ? convolveDepthwise(map, layer) : convolvePointwise(map, layer);
        });
    }

    void addResize(const OnnxNode &node, size_t input)
    {
        using namespace std::string_view_literals;
        requireAttributes(
            node, {{"mode", "linear"sv}, {"coordinate_transformation_mode", "half_pixel"sv}});
        require(node.attributes.contains("mode") && node.inputs.size() == 3 &&
                weightsOf(node, 2, 1).values == std::vector<float>{1, 1, 2, 2});
        const auto [size, channels] = shapes_[input];
        addUnary(input, {{2 * size.width, 2 * size.height}, channels}, doubleSize);
    }

    void addArithmetic(const OnnxNode &node, size_t input)
    {
        require(node.inputs.size() == 2);
        const Shape shape = shapes_[input];
        const size_t other = mapOf(node.inputs[1]);
        if (node.type == "Mul" && shapes_[other] == Shape{{1, 1}, shape.channels})
            return add({input, other, scaleChannels}, shape);
        require(node.type == "Add" && shapes_[other] == shape);
        add({input, other,
             [](const FeatureMap &a, const FeatureMap &b) {
                 return FeatureMap(a.size, a.samples + b.samples);
             }},
            shape);
    }

    void addStep(const OnnxNode &node)
    {
        const size_t input = mapOf(node.inputs[0]);
        const Shape shape = shapes_[input];
        if (node.type == "Conv")
            return addConvolution(node, input);
        if (node.type == "Resize")
            return addResize(node, input);
        requireAttributes(node, {});
        if (node.type == "GlobalAveragePool")
            return addUnary(input, {{1, 1}, shape.channels}, globalAverage);
        if (node.type != "Relu" && node.type != "Sigmoid")
            return addArithmetic(node, input);
        addUnary(input, shape, [relu = node.type == "Relu"](const FeatureMap &map) {
            return FeatureMap(map.size, relu ? max(map.samples, 0.0F) : sigmoid(map.samples));
        });
    }

    /// A transposed convolution of 2x2 is a pointwise one to the four pixels of a block.
    void addLastStep(const OnnxNode &node)
    {
        constexpr int kBlock = 4;
        const size_t input = mapOf(node.inputs[0]);
        const auto [size, channels] = shapes_[input];
        const OnnxWeights &kernel = weightsOf(node, 1, 4);
        const OnnxWeights &bias = weightsOf(node, 2, 1);
        requireAttributes(node, {{"kernel_shape", Integers{2, 2}}, {"strides", Integers{2, 2}}});
        require(node.attributes.contains("strides") && bias.values.size() == 1 &&
                kernel.shape == Integers{channels, 1, 2, 2});
        MobileConvolution layer;
        layer.weights = PlaneF({kBlock, channels + 1}, bias.values[0]);
        for (int c = 0; c < channels; ++c)
            std::copy_n(kernel.values.data() + ptrdiff_t{c} * kBlock, kBlock, layer.weights.row(c));
        addUnary(input, {size, kBlock}, [layer = std::move(layer)](const FeatureMap &map) {
            return convolvePointwise(map, layer);
        });
        network_.endsInSigmoid_ = takeFollower("Sigmoid");
    }

    const OnnxGraph &graph_;
    std::span<const OnnxNode> nodes_; // those that are left
    std::string_view output_;         // of the last one taken
    std::map<std::string_view, size_t> maps_;
    std::vector<Shape> shapes_;
    MobileNetwork network_;
};

std::optional<MobileNetwork> MobileNetwork::of(const OnnxGraph &graph, Size size)
{
    try {
        return Builder(graph, size).result();
    } catch (const Unsupported &) {
        return std::nullopt;
    }
}

PlaneF MobileNetwork::operator()(const Image3F &image) const
{
    std::vector<FeatureMap> maps(steps_.size() + 1);
    maps[0] = convolveImage(image, stem_);
    for (size_t i = 0; i < steps_.size(); ++i) {
        const auto &[first, second, run] = steps_[i];
        maps[i + 1] = run(maps[first], maps[second]);
        for (const size_t input : {first, second})
            if (lastUse_[input] == i)
                maps[input] = {};
    }
    PlaneF output = depthToSpace(maps.back());
    return endsInSigmoid_ ? sigmoid(output) : std::move(output);
}

} // namespace mrf
