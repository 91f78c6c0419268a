// SPDX-License-Identifier: MIT

#include "detect/haar_cascade.h"

#include <charconv>
#include <stdexcept>
#include <string>

namespace mrf {
namespace {

// A window's sum of squares then fits 32 bits.
constexpr int kLargestWindow = 256;
// As in OpenCV, for thresholds that were rounded when they were written.
constexpr float kThresholdSlack = 1e-5F;

void require(bool condition)
{
    if (!condition)
        throw std::runtime_error("it is not a cascade of upright Haar features");
}

/// The text of each element of this name, which must not nest.
std::vector<std::string_view> elements(std::string_view xml, const std::string &name)
{
    const std::string opening = "<" + name + ">";
    const std::string closing = "</" + name + ">";
    std::vector<std::string_view> found;
    for (size_t at = xml.find(opening); at != xml.npos; at = xml.find(opening, at)) {
        const size_t begin = at + opening.size();
        at = xml.find(closing, begin);
        require(at != xml.npos);
        found.push_back(xml.substr(begin, at - begin));
    }
    return found;
}

/// All the numbers in a text, ignoring any other characters.
std::vector<float> numbers(std::string_view text)
{
    std::vector<float> found;
    for (const char *at = text.data(), *end = at + text.size(); at < end;) {
        double value = 0;
        const auto [rest, error] = std::from_chars(at, end, value);
        at = std::max(rest, at + 1);
        if (error == std::errc())
            found.push_back(static_cast<float>(value));
    }
    return found;
}

int integer(float value, int least, int most)
{
    require(value >= least && value <= most);
    return static_cast<int>(value);
}

float onlyNumber(std::string_view text)
{
    const std::vector<float> found = numbers(text);
    require(found.size() == 1);
    return found[0];
}

int windowSide(std::string_view xml, const std::string &name)
{
    const std::vector<std::string_view> found = elements(xml, name);
    require(found.size() == 1);
    return integer(onlyNumber(found[0]), 3, kLargestWindow);
}

/// Each rectangle is x, y, width, height and weight.
HaarCascade::Feature parseFeature(std::string_view text, Size window)
{
    const std::vector<float> values = numbers(text);
    require(values.size() == 10 || values.size() == 15);
    HaarCascade::Feature feature;
    for (size_t i = 0; i < values.size(); i += 5) {
        const int x = integer(values[i], 0, window.width);
        const int y = integer(values[i + 1], 0, window.height);
        feature[i / 5] = {{x, y, x + integer(values[i + 2], 0, window.width - x),
                           y + integer(values[i + 3], 0, window.height - y)},
                          values[i + 4]};
    }
    return feature;
}

/// Each node is two children, a feature and a threshold. A child is a node if it is positive, and
/// else the negated index of a leaf.
void appendTree(const std::vector<float> &values, const std::vector<float> &leaves,
                const std::vector<HaarCascade::Feature> &features,
                std::vector<HaarCascade::Node> &nodes)
{
    const int count = static_cast<int>(values.size() / 4);
    require(count > 0 && values.size() % 4 == 0 && std::ssize(leaves) == count + 1);
    for (int i = 0; i < count; ++i) {
        HaarCascade::Node node{features[integer(values[4 * i + 2], 0, std::ssize(features) - 1)],
                               values[4 * i + 3]};
        for (int side = 0; side < 2; ++side) {
            const int child = integer(values[4 * i + side], -count, count - 1);
            require(child <= 0 || child > i);
            if (child > 0)
                node.next[side] = child - i;
            else
                node.leaf[side] = leaves[-child];
        }
        nodes.push_back(node);
    }
}

} // namespace

HaarCascade HaarCascade::parse(std::string_view xml)
{
    require(xml.ends_with("</opencv_storage>\n") || xml.ends_with("</opencv_storage>"));
    require(xml.find("<tilted>1") == xml.npos);
    HaarCascade cascade;
    cascade.window = {windowSide(xml, "width"), windowSide(xml, "height")};

    std::vector<Feature> features;
    for (const std::string_view text : elements(xml, "rects"))
        features.push_back(parseFeature(text, cascade.window));

    const std::vector<std::string_view> thresholds = elements(xml, "stageThreshold");
    const std::vector<std::string_view> stages = elements(xml, "weakClassifiers");
    require(!stages.empty() && stages.size() == thresholds.size());
    for (size_t s = 0; s < stages.size(); ++s) {
        const std::vector<std::string_view> trees = elements(stages[s], "internalNodes");
        const std::vector<std::string_view> leaves = elements(stages[s], "leafValues");
        require(trees.size() == leaves.size());
        Stage stage{onlyNumber(thresholds[s]) - kThresholdSlack, {}};
        for (size_t t = 0; t < trees.size(); ++t) {
            stage.roots.push_back(cascade.nodes.size());
            appendTree(numbers(trees[t]), numbers(leaves[t]), features, cascade.nodes);
        }
        cascade.stages.push_back(std::move(stage));
    }
    return cascade;
}

} // namespace mrf
