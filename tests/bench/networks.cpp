// SPDX-License-Identifier: MIT

// Times the networks alone. See docs/benchmarks.md.

#include <cstdio>
#include <fstream>
#include <sstream>

#include <opencv2/dnn.hpp>

#include "detect/model/mobile_network.h"
#include "propagate/adaptive/subject_track.h"
#include "support/timing.h"

namespace mrf::bench {
namespace {

constexpr int kRuns = 300;
constexpr Size kRegion{128, 96};
constexpr int kModelSide = 256;

template <typename Work>
void printLeastTime(const char *name, Work work)
{
    double least = INFINITY;
    for (int run = 0; run < kRuns; ++run)
        least = std::min(least, cpuTimeOf(work));
    std::printf("%-36s %5.2f ms\n", name, least);
}

void timePersonModel(const char *path)
{
    std::ostringstream bytes;
    if (!(bytes << std::ifstream(path, std::ios::binary).rdbuf()))
        throw std::runtime_error(std::string("cannot read ") + path);
    const std::string file = bytes.str();
    const auto network = MobileNetwork::of(onnxGraph(file), {kModelSide, kModelSide});
    if (!network)
        throw std::runtime_error(std::string(path) + " is not built like the person model");
    const PlaneF grey({kModelSide, kModelSide}, 0.5F);
    const Image3F image{grey, grey, grey};
    printLeastTime("Person model, the plugin's kernels", [&] { (*network)(image); });

    cv::setNumThreads(1);
    cv::dnn::Net net = cv::dnn::readNetFromONNX(path);
    const cv::Mat blob(std::vector{1, 3, kModelSide, kModelSide}, CV_32F, cv::Scalar(0.5));
    printLeastTime("Person model, OpenCV", [&] {
        net.setInput(blob);
        net.forward();
    });
}

void timeUnaryNetwork()
{
    const std::vector terms(SubjectTrack::terms().size(), PlaneF(kRegion, 0.5F));
    const UNet network(static_cast<int>(terms.size()), unaryWeights().values);
    printLeastTime("Unary network, the plugin's kernels", [&] { network(terms); });
}

} // namespace
} // namespace mrf::bench

int main(int argc, char **argv)
{
    if (argc > 2 || (argc == 2 && argv[1][0] == '-')) {
        std::fputs("usage: networks [PERSON_MODEL]\n", stderr);
        return 2;
    }
    try {
        mrf::BufferPool pool;
        const mrf::BufferPool::Scope scope(pool);
        mrf::bench::timeUnaryNetwork();
        if (argc == 2)
            mrf::bench::timePersonModel(argv[1]);
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s: %s\n", argv[0], error.what());
        return 1;
    }
}
