// SPDX-License-Identifier: MIT

// Times whole frames of the classic method.

#include <cstdio>

#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/slic.hpp>

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "propagate/classic/classic_propagator.h"
#include "reports.h"
#include "support/scores.h"
#include "tracker.h"

namespace mrf::bench {
namespace {

// The size at which the paper times its method.
constexpr Size kPaperSize{640, 480};
constexpr std::array kScaledSizes{Size{854, 480}, Size{1280, 720}, Size{1920, 1080},
                                  Size{3840, 2160}};
constexpr int kBaselineIterations = 10;
// Including the seed frame, which is not timed.
constexpr size_t kFrames = 11;

Pipeline scalerTo(Size size, const std::string &format)
{
    return {kPushedFrames + "videoconvertscale add-borders=false ! video/x-raw,format=" + format +
                ",pixel-aspect-ratio=1/1,width=" + std::to_string(size.width) +
                ",height=" + std::to_string(size.height),
            "scaler"};
}

void startClassic(Tracker &tracker, const Clip &clip, const Frame &first)
{
    Settings settings;
    settings.method = MethodKind::Classic;
    tracker.configure(settings);
    tracker.process(first.view(), first.seconds(), {.mask = clip.mask(0)});
}

/// Conversion to its colour space is not counted.
double timeBaseline(const Frame &rgb)
{
    const auto [width, height] = rgb.view().size;
    const Component &red = rgb.view().components[0];
    cv::Mat lab(height, width, CV_8UC3);
    for (int y = 0; y < height; ++y)
        std::copy_n(red.row(y), 3 * width, lab.ptr(y));
    cv::cvtColor(lab, lab, cv::COLOR_RGB2Lab);
    const double side = std::sqrt(1.0 * width * height / ClassicSettings().superpixels);
    return secondsOf([&] {
        cv::ximgproc::createSuperpixelSLIC(lab, cv::ximgproc::SLIC,
                                           static_cast<int>(std::lround(side)))
            ->iterate(kBaselineIterations);
    });
}

struct PixelCost {
    double pixels = 0;
    double whole = 0; // seconds in the tracker, which downscales large frames
    // Seconds in the method alone on every pixel: with the usual number of regions, and with a
    // number that grows with the area.
    std::array<double, 2> fullSize{};
};

void addCost(const Clip &clip, const std::vector<Frame> &frames, Size size, PixelCost &cost)
{
    Pipeline scaler = scalerTo(size, "I420");
    const Frame first = scaler.process(frames.at(0));
    Tracker tracker;
    startClassic(tracker, clip, first);
    ClassicSettings grown;
    grown.superpixels =
        static_cast<int>(1.0 * grown.superpixels * size.area() / kScaledSizes[0].area());
    std::array methods{ClassicPropagator({}), ClassicPropagator(grown)};
    for (ClassicPropagator &method : methods)
        method.init(downscale(first.view(), 1),
                    greater(toFloats(resize(clip.mask(0), size)), kSubjectThreshold));

    for (size_t i = 1; i < frames.size(); ++i) {
        const Frame frame = scaler.process(frames[i]);
        cost.pixels += size.area();
        cost.whole += secondsOf([&] { tracker.process(frame.view(), frame.seconds()); });
        const Image3U8 working = downscale(frame.view(), 1);
        for (size_t k = 0; k < methods.size(); ++k)
            cost.fullSize[k] += secondsOf([&] {
                methods[k].propagate(working, frame.seconds());
                methods[k].solve();
            });
    }
}

} // namespace

void reportFrameSpeed(const Clips &clips)
{
    cv::setNumThreads(1);
    std::printf("Milliseconds of CPU for a %dx%d frame\n%-18s %8s %12s %6s\n", kPaperSize.width,
                kPaperSize.height, "clip", "classic", "OpenCV SLIC", "ratio");
    const auto print = [](const std::string &name, double ours, double baseline) {
        std::printf("%-18s %8.2f %12.1f %6.3f\n", name.c_str(), ours * 1e3, baseline * 1e3,
                    ours / baseline);
    };
    double meanOurs = 0;
    double meanBaseline = 0;
    for (const Clip &clip : clips) {
        const std::vector<Frame> frames = readFrames(clip, kFrames);
        Pipeline toYuv = scalerTo(kPaperSize, "I420");
        Pipeline toRgb = scalerTo(kPaperSize, "RGB");
        Tracker tracker;
        startClassic(tracker, clip, toYuv.process(frames.at(0)));
        const auto timed = static_cast<double>(frames.size() - 1);
        double ours = 0;
        double baseline = 0;
        for (size_t i = 1; i < frames.size(); ++i) {
            const Frame frame = toYuv.process(frames[i]);
            ours += secondsOf([&] { tracker.process(frame.view(), frame.seconds()); }) / timed;
            baseline += timeBaseline(toRgb.process(frames[i])) / timed;
        }
        print(clip.name, ours, baseline);
        meanOurs += ours / static_cast<double>(clips.size());
        meanBaseline += baseline / static_cast<double>(clips.size());
    }
    print("mean", meanOurs, meanBaseline);
}

void reportScaling(const Clips &clips)
{
    // The sizes are interleaved, to cancel changes in the machine's load.
    std::array<PixelCost, kScaledSizes.size()> costs{};
    for (const Clip &clip : clips) {
        const std::vector<Frame> frames = readFrames(clip, kFrames);
        for (size_t i = 0; i < kScaledSizes.size(); ++i)
            addCost(clip, frames, kScaledSizes[i], costs[i]);
    }
    std::printf("Nanoseconds of CPU for a pixel\n%-10s %12s %10s %20s\n", "size", "whole frame",
                "full size", "regions of one size");
    for (size_t i = 0; i < kScaledSizes.size(); ++i) {
        const double scale = 1e9 / costs[i].pixels;
        std::printf("%4dx%-5d %12.1f %10.1f %20.1f\n", kScaledSizes[i].width,
                    kScaledSizes[i].height, costs[i].whole * scale, costs[i].fullSize[0] * scale,
                    costs[i].fullSize[1] * scale);
    }
}

} // namespace mrf::bench
