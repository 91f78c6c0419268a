// SPDX-License-Identifier: MIT

#include "detect/model/mobile_network.h"

#include "support.h"

namespace mrf::test {
namespace {

using namespace std::string_view_literals;
using Integers = std::vector<int64_t>;

constexpr Size kSize{12, 8};

/// One node of each kind. For an image of ones, the result is the same everywhere.
OnnxGraph smallGraph()
{
    const auto filled = [](Integers shape, size_t count, float value) {
        return OnnxWeights{std::move(shape), std::vector(count, value)};
    };
    return {"in",
            {{"Conv", {"in", "stem", "bias"}, "a", {{"strides", Integers{2, 2}}}},
             {"HardSigmoid", {"a"}, "gate", {{"alpha", 1.0F / 6}}},
             {"Mul", {"a", "gate"}, "b", {}},
             {"Conv", {"b", "depthwise", "bias"}, "c", {{"group", Integers{2}}}},
             {"Relu", {"c"}, "d", {}},
             {"GlobalAveragePool", {"d"}, "e", {}},
             {"Sigmoid", {"e"}, "f", {}},
             {"Mul", {"b", "f"}, "g", {}},
             {"Add", {"g", "b"}, "h", {}},
             {"Resize", {"h", "", "scales"}, "i", {{"mode", "linear"sv}}},
             {"ConvTranspose", {"i", "last", "one"}, "out", {{"strides", Integers{2, 2}}}}},
            {{"stem", filled({2, 3, 2, 2}, 24, 0.125F)},
             {"bias", filled({2}, 2, 0)},
             {"depthwise", filled({2, 1, 1, 1}, 2, -1)},
             {"scales", {{4}, {1, 1, 2, 2}}},
             {"last", filled({2, 1, 2, 2}, 8, 2)},
             {"one", filled({1}, 1, 1)}}};
}

Image3F ones()
{
    return {PlaneF(kSize, 1), PlaneF(kSize, 1), PlaneF(kSize, 1)};
}

TEST(MobileNetwork, RunsAGraphOfItsLayers)
{
    // a = 1.5, b = 1.125, d = 0, f = 0.5 and h = 1.6875.
    const MobileNetwork network = MobileNetwork::of(smallGraph(), kSize).value();
    EXPECT_TRUE(matches(
        network(ones()), {24, 16}, [](int, int) { return 7.75; }, 1e-3));
}

TEST(MobileNetwork, DeclinesWhatItWouldComputeWrongly)
{
    const std::vector<std::function<void(OnnxGraph &)>> changes{
        [](OnnxGraph &graph) {
            graph.nodes[0].attributes["dilations"] = Integers{2, 2};
        },
        [](OnnxGraph &graph) { graph.nodes[0].attributes["auto_pad"] = "SAME_UPPER"sv; },
        [](OnnxGraph &graph) {
            graph.nodes[0].attributes["strides"] = Integers{0, 0};
        },
        [](OnnxGraph &graph) { graph.nodes[1].attributes.clear(); },
        [](OnnxGraph &graph) { graph.nodes[4].type = "Tanh"; },
        [](OnnxGraph &graph) { graph.nodes[8].inputs[1] = "c"; }, // which the ReLU has replaced
        [](OnnxGraph &graph) { graph.nodes[8].inputs[1] = "f"; },
        [](OnnxGraph &graph) { graph.nodes[9].attributes.clear(); },
        [](OnnxGraph &graph) { graph.weights["scales"].values[3] = 3; },
        [](OnnxGraph &graph) { graph.weights["stem"].values.pop_back(); },
        [](OnnxGraph &graph) { graph.nodes.pop_back(); },
        [](OnnxGraph &graph) {
            graph.nodes.push_back({"Relu", {"out"}, "more", {}});
        }};
    for (size_t i = 0; i < changes.size(); ++i) {
        OnnxGraph graph = smallGraph();
        changes[i](graph);
        EXPECT_FALSE(MobileNetwork::of(graph, kSize)) << i;
    }
}

TEST(MobileNetwork, AnyGraphThatItAcceptsRuns)
{
    Random random;
    int accepted = 0;
    for (int round = 0; round < 2000; ++round) {
        OnnxGraph graph = smallGraph();
        const auto anyNode = [&]() -> OnnxNode & { return graph.nodes[random.integer(0, 10)]; };
        OnnxNode &node = anyNode();
        const int64_t number = random.integer(-1, 3);
        if (round % 4 == 0)
            node.inputs[random.integer(0, static_cast<int>(node.inputs.size()) - 1)] =
                anyNode().output;
        else if (round % 4 == 1)
            node.type = anyNode().type;
        else if (round % 4 == 2)
            node.attributes["strides"] = Integers{number, number};
        else
            node.attributes["pads"] = Integers{number, 0, random.integer(0, 2), 1};
        if (const std::optional<MobileNetwork> network = MobileNetwork::of(graph, kSize)) {
            const PlaneF result = (*network)(ones());
            EXPECT_TRUE(std::isfinite(result.at(result.width() - 1, result.height() - 1)));
            ++accepted;
        }
    }
    EXPECT_GT(accepted, 50);
}

} // namespace
} // namespace mrf::test
