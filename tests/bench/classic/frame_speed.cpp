// SPDX-License-Identifier: MIT

// Times whole frames of the classic method.

#include <cstdio>

#include <opencv2/imgproc.hpp>
#include <opencv2/ximgproc/slic.hpp>

#include "classic/classic.h"
#include "image/arithmetic.h"
#include "image/reduce.h"
#include "reports.h"
#include "support/scores.h"
#include "tracker.h"

namespace mrf::bench {
namespace {

// The size at which the paper times its method.
constexpr Size kPaperSize{640, 480};
constexpr int kRivalRounds = 10;
// With the seed's, which is not timed.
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
    tracker.seed(clip.mask(0));
    tracker.process(first.view(), first.seconds());
}

/// Conversion to its colour space is not counted.
double timeRival(const Frame &rgb)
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
            ->iterate(kRivalRounds);
    });
}

} // namespace

void reportFrameSpeed(const Clips &clips)
{
    cv::setNumThreads(1);
    std::printf("Milliseconds of CPU for a %dx%d frame\n%-18s %8s %12s %6s\n", kPaperSize.width,
                kPaperSize.height, "clip", "classic", "OpenCV SLIC", "ratio");
    const auto print = [](const std::string &name, double ours, double rival) {
        std::printf("%-18s %8.2f %12.1f %6.3f\n", name.c_str(), ours * 1e3, rival * 1e3,
                    ours / rival);
    };
    double meanOurs = 0;
    double meanRival = 0;
    for (const Clip &clip : clips) {
        const std::vector<Frame> frames = readFrames(clip, kFrames);
        Pipeline toYuv = scalerTo(kPaperSize, "I420");
        Pipeline toRgb = scalerTo(kPaperSize, "RGB");
        Tracker tracker;
        startClassic(tracker, clip, toYuv.process(frames.at(0)));
        const auto timed = static_cast<double>(frames.size() - 1);
        double ours = 0;
        double rival = 0;
        for (size_t i = 1; i < frames.size(); ++i) {
            const Frame frame = toYuv.process(frames[i]);
            ours += secondsOf([&] { tracker.process(frame.view(), frame.seconds()); }) / timed;
            rival += timeRival(toRgb.process(frames[i])) / timed;
        }
        print(clip.name, ours, rival);
        meanOurs += ours / static_cast<double>(clips.size());
        meanRival += rival / static_cast<double>(clips.size());
    }
    print("mean", meanOurs, meanRival);
}

void reportScaling(const Clips &clips)
{
    std::printf("Nanoseconds of CPU for a pixel\n%-10s %12s %18s\n", "size", "whole frame",
                "method, unreduced");
    for (const Size size : {Size{854, 480}, Size{1280, 720}, Size{1920, 1080}, Size{3840, 2160}}) {
        double whole = 0;
        double unreduced = 0;
        double pixels = 0;
        for (const Clip &clip : clips) {
            const std::vector<Frame> frames = readFrames(clip, kFrames);
            Pipeline scaler = scalerTo(size, "I420");
            const Frame first = scaler.process(frames.at(0));
            Tracker tracker;
            startClassic(tracker, clip, first);
            Classic method({});
            method.seed(reduce(first.view(), 1),
                        above(toField(resize(clip.mask(0), size)), kSubjectThreshold));
            for (size_t i = 1; i < frames.size(); ++i) {
                const Frame frame = scaler.process(frames[i]);
                whole += secondsOf([&] { tracker.process(frame.view(), frame.seconds()); });
                const BytePicture scene = reduce(frame.view(), 1);
                unreduced += secondsOf([&] {
                    method.carry(scene, frame.seconds());
                    method.cut();
                });
                pixels += size.area();
            }
        }
        std::printf("%4dx%-5d %12.1f %18.1f\n", size.width, size.height, whole / pixels * 1e9,
                    unreduced / pixels * 1e9);
    }
}

} // namespace mrf::bench
