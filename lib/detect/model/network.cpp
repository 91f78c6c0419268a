// SPDX-License-Identifier: MIT

#include "detect/model/network.h"

#include <cerrno>
#include <system_error>
#include <utility>

#include <sys/stat.h>
#include <unistd.h>

#include <opencv2/dnn.hpp>

#include "detect/model/mobile_network.h"
#include "detect/model/onnx_defaults.h"
#include "image/arithmetic.h"
#include "image/colour_matrix.h"
#include "image/downscale.h"

namespace mrf {
namespace {

constexpr int kDefaultSide = 256;              // for a model that takes any size
constexpr int64_t kMaxSide = 4096;             // bounds the memory of an input or an output
constexpr uintmax_t kMaxFileBytes = INT32_MAX; // of any protocol buffer
// Outputs further than this outside 0 to 1 are logits.
constexpr double kProbabilitySlack = 0.01;
constexpr std::array kImageNetMean{0.485F, 0.456F, 0.406F};
constexpr std::array kImageNetDeviation{0.229F, 0.224F, 0.225F};

template <typename Number>
std::string describe(const std::vector<Number> &shape)
{
    std::string text;
    for (const Number side : shape)
        text += (text.empty() ? "" : "x") + (side > 0 ? std::to_string(side) : "?");
    return text.empty() ? "of no stated shape" : text;
}

std::string readFile(int descriptor)
{
    struct stat file {};
    if (fstat(descriptor, &file) != 0)
        throw std::runtime_error(std::generic_category().message(errno));
    if (!S_ISREG(file.st_mode))
        throw std::runtime_error(
            std::generic_category().message(S_ISDIR(file.st_mode) ? EISDIR : ENOTSUP));
    if (std::cmp_greater(file.st_size, kMaxFileBytes))
        throw std::runtime_error("it is larger than 2 GB");
    std::string bytes(file.st_size, 0);
    for (size_t done = 0; done < bytes.size();) {
        const ssize_t count = read(descriptor, bytes.data() + done, bytes.size() - done);
        if (count <= 0)
            throw std::runtime_error(std::generic_category().message(count < 0 ? errno : EIO));
        done += count;
    }
    return bytes;
}

/// The factor and the offset for a channel that runs from 0 to 1.
std::pair<float, float> scalingOf(ModelInput input, int channel)
{
    switch (input) {
    case ModelInput::Signed:
        return {2, -1};
    case ModelInput::ImageNet:
        return {1 / kImageNetDeviation[channel],
                -kImageNetMean[channel] / kImageNetDeviation[channel]};
    case ModelInput::Bytes:
        return {255, 0};
    case ModelInput::Unit:
        break;
    }
    return {1, 0};
}

/// Sets `logits` once an output is no probability. It stays set, since logits may all be small.
PlaneU8 probabilityOf(const cv::Mat &output, bool &logits)
{
    std::vector<int> shape(output.dims);
    for (int i = 0; i < output.dims; ++i)
        shape[i] = output.size[i];
    std::vector<int> sides = shape;
    std::erase(sides, 1);
    // Of two classes, the second is the subject.
    const bool twoFirst = sides.size() == 3 && sides.front() == 2;
    const bool twoLast = sides.size() == 3 && !twoFirst && sides.back() == 2;
    if (output.empty() || output.type() != CV_32F || (sides.size() != 2 && !twoFirst && !twoLast))
        throw std::runtime_error("its output is " + describe(shape) +
                                 ", but must be a picture with one or two channels");
    if (std::ranges::max(sides) > kMaxSide)
        throw std::runtime_error("its output is " + describe(shape) + ", but must be at most " +
                                 std::to_string(kMaxSide) + " a side");
    // A sum is finite only if every term is.
    if (!std::isfinite(cv::sum(output)[0]))
        throw std::runtime_error("its output holds values that are not finite numbers");
    double lowest = 0;
    double highest = 0;
    cv::minMaxIdx(output, &lowest, &highest);
    logits = logits || lowest < -kProbabilitySlack || highest >= 1 + kProbabilitySlack;

    PlaneF probability({sides[twoFirst ? 2 : 1], sides[twoFirst ? 1 : 0]});
    const ptrdiff_t toSecond = twoFirst ? probability.size().area() : int{twoLast};
    const auto *in = output.ptr<float>();
    for (int y = 0; y < probability.height(); ++y) {
        for (int x = 0; x < probability.width(); ++x, in += twoLast ? 2 : 1) {
            // A softmax of two classes is the sigmoid of their difference. A tie is background.
            const float logit = in[toSecond] - (toSecond > 0 ? in[0] : 0);
            probability.at(x, y) = logits ? 254.9F / (1 + std::exp(-logit)) : in[toSecond] * 255;
        }
    }
    return toBytes(probability);
}

} // namespace

struct Network::State {
    std::optional<MobileNetwork> own; // if it can run the model
    cv::dnn::Net net;                 // otherwise
    Size size;
    bool channelsLast = false;
    std::vector<std::string> outputs;
    size_t chosen = 0;
    bool logits = false;

    Image3F inputOf(const Image3U8 &working, ModelInput scaling) const;
    cv::Mat blobOf(const Image3F &image) const;
    std::vector<cv::Mat> forward(const Image3U8 &working, ModelInput scaling);
};

Image3F Network::State::inputOf(const Image3U8 &working, ModelInput scaling) const
{
    const ColourMatrix toRgb = invert(Colourimetry{Colourimetry::Model::Rgb, true}.toWorking());
    Image3F image = applyColourMatrix(
        eachChannel(working, [&](const PlaneU8 &plane) { return toFloats(resize(plane, size)); }),
        toRgb);
    for (int c = 0; c < 3; ++c) {
        const auto [gain, bias] = scalingOf(scaling, c);
        image[c] = min(max(std::move(image[c]), 0.0F), 255.0F) * (gain / 255) + bias;
    }
    return image;
}

cv::Mat Network::State::blobOf(const Image3F &image) const
{
    cv::Mat blob(channelsLast ? std::vector{1, size.height, size.width, 3}
                              : std::vector{1, 3, size.height, size.width},
                 CV_32F);
    for (int c = 0; c < 3; ++c) {
        float *out = blob.ptr<float>() + (channelsLast ? c : c * size.area());
        for (int y = 0; y < size.height; ++y)
            for (int x = 0; x < size.width; ++x, out += channelsLast ? 3 : 1)
                *out = image[c].at(x, y);
    }
    return blob;
}

std::vector<cv::Mat> Network::State::forward(const Image3U8 &working, ModelInput scaling)
{
    const Image3F image = inputOf(working, scaling);
    if (own) {
        PlaneF map = (*own)(image);
        return {cv::Mat(map.height(), map.width(), CV_32F, map.data(), map.stride() * sizeof(float))
                    .clone()};
    }
    try {
        net.setInput(blobOf(image));
        std::vector<cv::Mat> results;
        net.forward(results, outputs);
        return results;
    } catch (const cv::Exception &error) {
        throw std::runtime_error("OpenCV cannot run it: " + error.err);
    }
}

Network::Network(int descriptor) : state_(std::make_unique<State>())
{
    const std::string file = readFile(descriptor);
    const std::vector<int64_t> shape = onnxInputShape(file);
    if (shape.size() != 4 || shape[0] > 1 || (shape[1] != 3 && shape[3] != 3) ||
        std::ranges::max(shape) > kMaxSide)
        throw std::runtime_error("its input is " + describe(shape) +
                                 ", but must be 1x3xHxW or 1xHxWx3, at most " +
                                 std::to_string(kMaxSide) + " a side");
    if (onnxHasExternalWeights(file))
        throw std::runtime_error("its weights are in another file; save it as one file");
    const auto side = [&](size_t i) {
        return shape[i] > 0 ? static_cast<int>(shape[i]) : kDefaultSide;
    };
    state_->channelsLast = shape[1] != 3;
    state_->size = state_->channelsLast ? Size{side(2), side(1)} : Size{side(3), side(2)};
    state_->outputs = onnxOutputNames(file);
    if (const OnnxGraph graph = onnxGraph(file); !state_->channelsLast && !graph.nodes.empty() &&
                                                 state_->outputs[0] == graph.nodes.back().output)
        state_->own = MobileNetwork::of(graph, state_->size);
    try {
        if (!state_->own) {
            const std::string explicitFile = withExplicitAttributes(file);
            state_->net = cv::dnn::readNetFromONNX(explicitFile.data(), explicitFile.size());
        }
    } catch (const cv::Exception &error) {
        throw std::runtime_error("OpenCV cannot load it: " + error.err);
    }

    // A trial run finds errors before streaming starts, and selects the output that is a mask.
    const PlaneU8 grey({1, 1}, static_cast<uint8_t>(kGrey));
    std::string firstError;
    for (const cv::Mat &output : state_->forward({grey, grey, grey}, ModelInput::Unit)) {
        try {
            probabilityOf(output, state_->logits);
            return;
        } catch (const std::runtime_error &error) {
            if (state_->chosen++ == 0)
                firstError = error.what();
        }
    }
    throw std::runtime_error(firstError);
}

Network::~Network() = default;

PlaneU8 Network::run(const Image3U8 &working, ModelInput scaling)
{
    return probabilityOf(state_->forward(working, scaling).at(state_->chosen), state_->logits);
}

} // namespace mrf
