// SPDX-License-Identifier: MIT

#include "seed/detectors.h"

#include <cerrno>
#include <filesystem>
#include <fstream>

#include <opencv2/dnn.hpp>
#include <opencv2/objdetect.hpp>

#include "image/arithmetic.h"
#include "image/recolour.h"
#include "image/reduce.h"
#include "seed/onnx_input.h"

namespace mrf {
namespace {

// The first finds candidates, and all vote on each.
constexpr std::array kCascades{MRF_CASCADE_DIR "/haarcascade_frontalface_alt2.xml",
                               MRF_CASCADE_DIR "/haarcascade_frontalface_default.xml",
                               MRF_CASCADE_DIR "/haarcascade_profileface.xml"};
// Faces are looked for in about this many pixels, from this share of the shorter side upwards.
constexpr float kFacePixels = 240'000;
constexpr int kFacesPerSide = 14;
constexpr double kScaleStep = 1.2;
// A candidate is looked at closely, with this share of its width round it, at this size and from
// and to these. Clutter that fools one cascade at one scale gets few votes there.
constexpr float kCloseUpMargin = 0.3F;
constexpr int kCloseUpSide = 64;
constexpr int kCloseUpLeast = 28;
constexpr int kCloseUpMost = 56;
constexpr double kCloseUpStep = 1.05;
// A face has this many in all, this many from the other cascades, and this share of the best one's.
constexpr size_t kLeastVotes = 20;
constexpr size_t kLeastSeconded = 4;
constexpr float kLeastVoteShare = 0.4F;
constexpr size_t kMostCandidates = 8;
// Skin of any shade is redder than it is blue. A face is let off if it has no colour at all.
constexpr float kLeastRedness = -1;

constexpr int kOpenSide = 256; // for a model that takes any size
constexpr int64_t kLongestSide = 4096;
constexpr uintmax_t kLargestFile = INT32_MAX; // of any protocol buffer
// Outputs further than this outside 0 to 1 are not probabilities.
constexpr double kProbabilitySlack = 0.01;

template <typename Number>
std::string describe(const std::vector<Number> &shape)
{
    std::string text;
    for (const Number side : shape)
        text += (text.empty() ? "" : "x") + (side > 0 ? std::to_string(side) : "?");
    return text.empty() ? "of no stated shape" : text;
}

std::string readFile(const std::string &path)
{
    std::error_code error;
    const uintmax_t size = std::filesystem::file_size(path, error);
    if (error || size > kLargestFile)
        throw std::runtime_error(error ? error.message() : "it is larger than 2 GB");
    std::string bytes(size, 0);
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
        throw std::runtime_error(std::generic_category().message(errno));
    return bytes;
}

template <typename T>
cv::Mat matOf(Plane<T> &plane)
{
    return {plane.height(), plane.width(), cv::traits::Type<T>::value, plane.data(),
            plane.stride() * sizeof(T)};
}

} // namespace

struct FaceDetector::Cascade {
    std::array<cv::CascadeClassifier, kCascades.size()> classifiers;

    /// None for what is not a face.
    size_t votesFor(const BytePlane &luma, const Box &face);
};

size_t FaceDetector::Cascade::votesFor(const BytePlane &luma, const Box &face)
{
    const Box around = face.grown(static_cast<int>(kCloseUpMargin * face.width()));
    BytePlane closeUp = resize(crop(luma, around), {kCloseUpSide, kCloseUpSide});
    cv::Mat picture = matOf(closeUp);
    size_t votes = 0;
    size_t seconded = 0;
    for (cv::CascadeClassifier &classifier : classifiers) {
        for (int side = 0; side < 2; ++side) {
            std::vector<cv::Rect> found;
            classifier.detectMultiScale(picture, found, kCloseUpStep, 0, 0,
                                        {kCloseUpLeast, kCloseUpLeast},
                                        {kCloseUpMost, kCloseUpMost});
            votes += found.size();
            seconded += &classifier == classifiers.data() ? 0 : found.size();
            cv::flip(picture, picture, 1);
        }
    }
    return votes >= kLeastVotes && seconded >= kLeastSeconded ? votes : 0;
}

FaceDetector::FaceDetector() : cascade_(std::make_unique<Cascade>())
{
    for (size_t i = 0; i < kCascades.size(); ++i)
        if (!std::filesystem::exists(kCascades[i]) || !cascade_->classifiers[i].load(kCascades[i]))
            throw std::runtime_error(std::string("OpenCV's ") + kCascades[i] +
                                     " is missing; Debian has it in opencv-data");
}

FaceDetector::~FaceDetector() = default;

Box FaceDetector::largestFace(const BytePicture &scene)
{
    const Size size = scene[0].size();
    const Viewport view = Viewport::covering(size, size.area() > kFacePixels ? 1.5F : 1);
    BytePlane luma = toBytes(sample(scene[0], view));
    const int least = std::min(view.size.width, view.size.height) / kFacesPerSide;
    std::vector<cv::Rect> found;
    cascade_->classifiers[0].detectMultiScale(matOf(luma), found, kScaleStep, 1, 0, {least, least});
    // OpenCV's order depends on its threads.
    std::ranges::sort(found, {}, [](const cv::Rect &r) { return std::tuple(-r.width, r.y, r.x); });
    found.resize(std::min(found.size(), kMostCandidates));

    std::vector<std::pair<Box, size_t>> faces;
    size_t best = 0;
    for (const cv::Rect &rect : found) {
        const Box face = view.toScene(Box{rect.x, rect.y, rect.br().x, rect.br().y});
        const Box middle = face.grown(-face.width() / 4);
        const Field redness = toField(crop(scene[2], middle)) - toField(crop(scene[1], middle));
        if (sum(redness) > kLeastRedness * middle.size().area())
            best =
                std::max(best, faces.emplace_back(face, cascade_->votesFor(scene[0], face)).second);
    }
    for (const auto &[face, votes] : faces)
        if (votes > kLeastVoteShare * best)
            return face;
    return {};
}

struct Model::Network {
    cv::dnn::Net net;
    Size size;
    bool channelsLast = false;

    cv::Mat inputOf(const BytePicture &scene) const;
    BytePlane run(const BytePicture &scene);
};

cv::Mat Model::Network::inputOf(const BytePicture &scene) const
{
    const Picture yuv =
        eachChannel(scene, [&](const BytePlane &plane) { return toField(resize(plane, size)); });
    const ColourMatrix toRgb = invert(Colourimetry{Colourimetry::Model::Rgb, true}.toWorking());
    cv::Mat input(channelsLast ? std::vector{1, size.height, size.width, 3}
                               : std::vector{1, 3, size.height, size.width},
                  CV_32F);
    for (int c = 0; c < 3; ++c) {
        const auto &[fromY, fromU, fromV, offset] = toRgb[c];
        const Field channel = (yuv[0] * fromY + yuv[1] * fromU + yuv[2] * fromV + offset) / 255.0F;
        float *out = input.ptr<float>() + (channelsLast ? c : c * size.area());
        for (int y = 0; y < size.height; ++y)
            for (int x = 0; x < size.width; ++x, out += channelsLast ? 3 : 1)
                *out = std::clamp(channel.at(x, y), 0.0F, 1.0F);
    }
    return input;
}

BytePlane Model::Network::run(const BytePicture &scene)
{
    net.setInput(inputOf(scene));
    const cv::Mat output = net.forward();
    const std::vector<int> shape(output.size.p, output.size.p + output.dims);
    std::vector<int> sides = shape;
    std::erase(sides, 1);
    // Of two classes, the second is the subject.
    const bool twoFirst = sides.size() == 3 && sides.front() == 2;
    const bool twoLast = sides.size() == 3 && !twoFirst && sides.back() == 2;
    if (output.type() != CV_32F || (sides.size() != 2 && !twoFirst && !twoLast))
        throw std::runtime_error("its output is " + describe(shape) +
                                 ", but must be a picture with one or two channels");
    if (!cv::checkRange(output, true, nullptr, -kProbabilitySlack, 1 + kProbabilitySlack))
        throw std::runtime_error("its output is not a probability from 0 to 1; end it with a "
                                 "sigmoid or a softmax");

    Field opinion({sides[twoFirst ? 2 : 1], sides[twoFirst ? 1 : 0]});
    const float *in = output.ptr<float>() + (twoFirst ? opinion.size().area() : int{twoLast});
    for (int y = 0; y < opinion.height(); ++y)
        for (int x = 0; x < opinion.width(); ++x)
            opinion.at(x, y) = in[(y * opinion.width() + x) * (twoLast ? 2 : 1)] * 255;
    return toBytes(opinion);
}

Model::Model(const std::string &path) : network_(std::make_unique<Network>())
{
    const std::string file = readFile(path);
    const std::vector<int64_t> shape = onnxInputShape(file);
    if (shape.size() != 4 || shape[0] > 1 || (shape[1] != 3 && shape[3] != 3) ||
        std::ranges::max(shape) > kLongestSide)
        throw std::runtime_error("its input is " + describe(shape) +
                                 ", but must be 1x3xHxW or 1xHxWx3, at most 4096 a side");
    const auto side = [&](size_t i) {
        return shape[i] > 0 ? static_cast<int>(shape[i]) : kOpenSide;
    };
    network_->channelsLast = shape[1] != 3;
    network_->size = network_->channelsLast ? Size{side(2), side(1)} : Size{side(3), side(2)};
    try {
        network_->net = cv::dnn::readNetFromONNX(file.data(), file.size());
    } catch (const cv::Exception &error) {
        throw std::runtime_error("OpenCV cannot load it: " + error.err);
    }
    // A trial shows now what would otherwise fail in mid-stream.
    const BytePlane grey({1, 1}, static_cast<uint8_t>(kGrey));
    run({grey, grey, grey});
}

Model::~Model() = default;

BytePlane Model::run(const BytePicture &scene)
{
    try {
        return network_->run(scene);
    } catch (const cv::Exception &error) {
        throw std::runtime_error("OpenCV cannot run it: " + error.err);
    }
}

} // namespace mrf
