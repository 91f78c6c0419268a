// SPDX-License-Identifier: MIT

// Draws the images of docs/classic.md.

#include <map>

#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "image/arithmetic.h"
#include "propagate/classic/classic_propagator.h"
#include "propagate/classic/initial_energy.h"
#include "reports.h"

namespace mrf::bench {
namespace {

constexpr size_t kLaterFrame = 20;
constexpr int kWidth = 400;
constexpr int kJpegQuality = 80;
// Blue, green, red.
constexpr Colour kSubjectColour{0, 140, 255};
constexpr Colour kBackgroundColour{180, 90, 0};

cv::Scalar scalarOf(const Colour &colour)
{
    return {colour[0], colour[1], colour[2]};
}

template <typename ColourOf>
cv::Mat imageOf(Size size, ColourOf colourOf)
{
    cv::Mat3f image(size.height, size.width);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            image(y, x) = colourOf(x, y);
    cv::Mat bytes;
    image.convertTo(bytes, CV_8U);
    return bytes;
}

template <typename T>
cv::Mat photographOf(const std::array<Plane<T>, 3> &picture)
{
    cv::Mat image = imageOf(picture[0].size(), [&](int x, int y) {
        const auto [luma, u, v] = colourAt(picture, x, y);
        return cv::Vec3f((luma - 16) * 255 / 219, u, v);
    });
    cv::cvtColor(image, image, cv::COLOR_YUV2BGR);
    return image;
}

/// The subject as it is, and the rest tinted.
cv::Mat cutOut(const Image3U8 &working, const Segmentation &result)
{
    const cv::Mat photograph = photographOf(working);
    cv::Mat image = photograph * 0.25 + scalarOf(kBackgroundColour) * 0.6;
    for (int y = 0; y < result.labels.height(); ++y) {
        for (int x = 0; x < result.labels.width(); ++x) {
            const cv::Point at(result.view.left + x, result.view.top + y);
            if (result.labels.at(x, y) > 0)
                image.at<cv::Vec3b>(at) = photograph.at<cv::Vec3b>(at);
        }
    }
    return image;
}

cv::Mat superpixelsOf(const Superpixels &regions)
{
    cv::Mat image = photographOf(eachChannel(regions.colour, [&](const PlaneF &mean) {
        return paint(regions, mean, Box::of(regions.size));
    }));
    forEachTouch(regions.spans, [&](const Span &a, const Span &b, int length) {
        if (a.region != b.region)
            image(cv::Rect(std::max(a.begin, b.begin), b.y, length, 1)).setTo(0);
    });
    return image;
}

cv::Mat unaryOf(const ClassicPropagator &method)
{
    const PlaneF unary =
        paint(method.regions(), method.energy().unary, Box::of(method.regions().size));
    return imageOf(unary.size(), [&](int x, int y) {
        const float value = unary.at(x, y);
        const cv::Vec3f white(255, 255, 255);
        const cv::Vec3f full((value > 0 ? kSubjectColour : kBackgroundColour).data());
        return white + (full - white) * std::min(1.0F, value > 0 ? value / kSubjectUnary : -value);
    });
}

/// Each border's grey is its edge's fraction of the largest `term`, from white to black.
cv::Mat edgesOf(const ClassicPropagator &method, float RegionEdge::*term)
{
    const Superpixels &regions = method.regions();
    std::map<std::pair<int, int>, float> values;
    float largest = 1 / RegionEnergy::kResolution;
    for (const RegionEdge &edge : method.energy().edges)
        largest = std::max(largest, values[{edge.from, edge.to}] = std::abs(edge.*term));

    cv::Mat image(regions.size.height, regions.size.width, CV_8UC3, cv::Scalar::all(255));
    forEachTouch(regions.spans, [&](const Span &a, const Span &b, int length) {
        if (a.region == b.region)
            return;
        const cv::Point start(std::max(a.begin, b.begin), b.y);
        const float fraction = values.at(std::minmax(a.region, b.region)) / largest;
        cv::line(image, start, start + cv::Point(length - 1, 0),
                 cv::Scalar::all(255 * (1 - fraction)), 2);
    });
    return image;
}

void write(const std::string &name, const cv::Mat &image)
{
    cv::Mat small;
    cv::resize(image, small, {kWidth, std::max(1, kWidth * image.rows / image.cols)}, 0, 0,
               cv::INTER_AREA);
    const std::string file = "classic-" + name + ".jpg";
    if (!cv::imwrite(file, small, {cv::IMWRITE_JPEG_QUALITY, kJpegQuality}))
        throw std::runtime_error("cannot write " + file);
}

} // namespace

void drawStages(const Clips &clips)
{
    if (clips.size() != 1)
        throw std::runtime_error("the stages are drawn from one clip");
    const WorkingClip frames(clips[0], kLaterFrame + 1);
    ClassicPropagator method({});
    method.init(frames.pictures[0], frames.subject(0));
    write("seed", cutOut(frames.pictures[0], method.segmentation()));
    write("superpixels", superpixelsOf(method.regions()));
    write("first-unary", unaryOf(method));
    write("first-edges", edgesOf(method, &RegionEdge::capacity));

    for (size_t frame = 1; frame < frames.pictures.size(); ++frame) {
        method.propagate(frames.pictures[frame], frames.seconds);
        if (frame + 1 == frames.pictures.size()) {
            write("carried-unary", unaryOf(method));
            write("carried-edges", edgesOf(method, &RegionEdge::capacity));
            write("carried-flows", edgesOf(method, &RegionEdge::flow));
        }
        method.solve();
    }
    write("cut", cutOut(frames.pictures.back(), method.segmentation()));
}

} // namespace mrf::bench
