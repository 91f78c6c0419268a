// SPDX-License-Identifier: MIT

#include <iostream>

#include "image/arithmetic.h"
#include "image/downscale.h"
#include "propagate/settings.h"
#include "reports.h"
#include "support/scores.h"

namespace mrf::bench {

WorkingClip::WorkingClip(const Clip &clip, size_t limit) : clip(clip)
{
    VideoReader reader(clip);
    while (pictures.size() < limit) {
        const std::optional<Frame> frame = reader.next();
        if (!frame)
            break;
        const int factor = workingFactor(frame->view().size, presetOf({}).workingPixels);
        view = Roi::covering(frame->view().size, static_cast<float>(factor));
        seconds = frame->seconds();
        pictures.push_back(downscale(frame->view(), factor));
    }
    if (pictures.size() < 3)
        throw std::runtime_error(clip.name + " has fewer than three frames");
    if (Roi::covering(clip.mask(0).size(), view.step).size != view.size)
        throw std::runtime_error(clip.name + " has a mask of another size than its frames");
}

PlaneF WorkingClip::subject(size_t frame) const
{
    return greater(cropResize(clip.mask(frame), view), kSubjectThreshold);
}

namespace {

struct Report {
    const char *name;
    void (*run)(const Clips &);
    bool needsTruth;
    const char *summary;
};

constexpr std::array kReports{
    Report{"precision-recall", reportPrecisionRecall, true,
           "Score both methods and the geodesic baseline; write precision-recall.svg"},
    Report{"readings", reportFilterVariants, true, "Score interpretations of the paper's filter"},
    Report{"cut", reportCutSpeed, false, "Time warm and cold cuts against libmaxflow"},
    Report{"frame", reportFrameSpeed, false, "Time a 640x480 frame against OpenCV's SLIC"},
    Report{"scaling", reportScaling, false, "Time a pixel from 480p to 2160p"},
    Report{"stages", drawStages, false, "Write a picture of each stage, as classic-STAGE.jpg"},
};

void run(const Report &report, const std::vector<std::string> &paths)
{
    Clips clips;
    for (const std::string &path : paths) {
        for (const Clip &clip : listClips(path)) {
            if (clip.masks.empty() || (report.needsTruth && !clip.hasTruth()))
                throw std::runtime_error(clip.name + " lacks the masks that this report needs");
            clips.push_back(clip);
        }
    }
    gst_init(nullptr, nullptr);
    setvbuf(stdout, nullptr, _IOLBF, 0);
    BufferPool pool;
    const BufferPool::Scope scope(pool);
    report.run(clips);
}

} // namespace
} // namespace mrf::bench

int main(int argc, char **argv)
{
    using mrf::bench::kReports;
    try {
        for (const auto &report : kReports) {
            if (argc > 2 && std::string_view(argv[1]) == report.name) {
                run(report, {argv + 2, argv + argc});
                return EXIT_SUCCESS;
            }
        }
        std::cerr << "Usage: classic-bench REPORT CLIPS...\n\n";
        for (const auto &report : kReports)
            std::fprintf(stderr, "  %-18s%s\n", report.name, report.summary);
    } catch (const std::exception &error) {
        std::cerr << "classic-bench: " << error.what() << '\n';
    }
    return EXIT_FAILURE;
}
