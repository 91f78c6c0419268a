// SPDX-License-Identifier: MIT

#include "base/thread_pool.h"
#include "image/arithmetic.h"
#include "image/filters.h"
#include "image/samples.h"
#include "matte/boundary_band.h"
#include "matte/soft_edge.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(MatteKernels);

struct Layout {
    int lumaStep;
    int chromaStep;
    int shiftX;
    int shiftY;
    Colourimetry colourimetry;
};

const std::array kLayouts{Layout{1, 1, 1, 1, {}},
                          Layout{1, 2, 1, 1, {Colourimetry::Model::Yuv, true, 0.2126F, 0.0722F}},
                          Layout{2, 4, 1, 0, {}}, Layout{1, 1, 0, 0, {}},
                          Layout{3, 3, 0, 0, {Colourimetry::Model::Rgb, true}}};

/// Noise in memory of exactly its size, so that the sanitizer sees any read beyond it.
class NoisyFrame {
public:
    NoisyFrame(Size size, const Layout &layout, Random &random)
        : view{size, {}, layout.colourimetry}
    {
        for (size_t c = 0; c < 3; ++c) {
            Component &component = view.components[c];
            component =
                c == 0 ? Component{nullptr, 0, layout.lumaStep}
                       : Component{nullptr, 0, layout.chromaStep, layout.shiftX, layout.shiftY};
            const Size samples = samplesOf(component, size);
            bytes_[c].resize((samples.area() - 1) * component.pixelStep + 1);
            std::ranges::generate(bytes_[c], [&] { return random.integer(100, 156); });
            component.data = bytes_[c].data();
            component.stride = samples.width * component.pixelStep;
        }
    }

    FrameView view;

private:
    std::array<std::vector<uint8_t>, 3> bytes_;
};

/// A disc with a few isolated pixels around it, which is brighter than the background.
Segmentation randomSegmentation(const Roi &view, bool withPlate, Random &random)
{
    const Size size = view.size;
    const Point centre{random.real(0, size.width), random.real(0, size.height)};
    const float radius = random.real(0.2F, 0.8F) * static_cast<float>(size.width);
    Segmentation result;
    result.view = view;
    result.labels = floatsOf(size, [&](int x, int y) {
        return std::hypot(x - centre.x, y - centre.y) < radius || random.integer(0, 999) == 0;
    });
    for (PlaneF &channel : result.picture)
        channel = random.floats(size, 100, 125) + result.labels * 30.0F;
    if (withPlate) {
        for (PlaneF &channel : result.plate)
            channel = random.floats(size, 100, 125);
        result.plateConfidence = random.floats(size, 0, 1);
        result.plateForeground = random.floats(size, 0, 1);
    }
    return result;
}

/// A scalar reference implementation of the matte.
class Reference {
public:
    Reference(const FrameView &frame, const Segmentation &found) : frame_(frame), roi_(found.view)
    {
        const Size size = found.view.size;
        const BoundaryBand outline = boundaryBandOf(found);
        const auto colourOf = [&](Side side) {
            return eachChannel(localMeanColour(found.picture, outline, side),
                               [&](const PlaneF &cells) {
                                   return floatsOf(size, [&](int x, int y) {
                                       return bilinearAt(cells, (x + 0.5) / kColourCell - 0.5,
                                                         (y + 0.5) / kColourCell - 0.5);
                                   });
                               });
        };
        const Image3F subject = colourOf(Side::Subject);
        Image3F background = colourOf(Side::Background);
        coverage_ = toFloats(outline.coverage) / 64.0F;
        if (!found.plateConfidence.empty()) {
            for (size_t c = 0; c < 3; ++c)
                background[c] =
                    background[c] + (found.plate[c] - background[c]) * found.plateConfidence;
            coverage_ =
                max(coverage_, toFloats(outline.proximity) * found.plateForeground * (0.3F / 4));
        }
        PlaneF norm(size, 200);
        offset_ = (clampAbs((blur3x3(found.labels) - 0.5F) * 1.5F, 0.5F) + 0.5F) * 200.0F;
        for (size_t c = 0; c < 3; ++c) {
            slope_[c] = (subject[c] - background[c]) * (c == 0 ? 1.0F : 3.0F);
            norm = norm + slope_[c] * (subject[c] - background[c]);
            offset_ = offset_ - slope_[c] * background[c];
        }
        offset_ = offset_ / norm;
        slope_ = eachChannel(slope_, [&](const PlaneF &slope) { return slope / norm; });
        for (size_t c = 0; c < 3; ++c)
            samples_[c] = toFloats(
                readSamples(frame.components[c], samplesOf(frame.components[c], frame.size)));
    }

    double at(int x, int y, const PlaneU8 &last) const
    {
        if (Box{x, y, x + 1, y + 1}.within(roi_.toParent(Box::of(roi_.size))).empty())
            return 0;
        const auto here = [&](const PlaneF &plane) {
            return bilinearAt(plane, (x + 0.5 - roi_.left) / roi_.step - 0.5,
                              (y + 0.5 - roi_.top) / roi_.step - 0.5);
        };
        double place = here(offset_);
        for (size_t c = 0; c < 3; ++c)
            place += here(slope_[c]) * colourAt(x, y, toWorking_[c]);
        double alpha = std::clamp((place - 0.05) / 0.75, 0.0, 1.0);
        if (!last.empty()) {
            const double change = alpha - last.at(x, y) / 255.0;
            alpha -= change * std::max(0.7 - change * change / 0.36, 0.0);
        }
        const double reach = 4 * here(coverage_);
        return 255 * std::clamp(alpha, reach - 3, reach);
    }

private:
    double colourAt(int x, int y, const std::array<float, 4> &mix) const
    {
        double colour = mix[3];
        for (size_t c = 0; c < 3; ++c) {
            const Component &component = frame_.components[c];
            colour += mix[c] * bilinearAt(samples_[c], (x + 0.5) / (1 << component.shiftX) - 0.5,
                                          (y + 0.5) / (1 << component.shiftY) - 0.5);
        }
        return colour;
    }

    FrameView frame_;
    ColourMatrix toWorking_ = frame_.colourimetry.toWorking();
    Roi roi_;
    Image3F samples_;
    Image3F slope_;
    PlaneF offset_;
    PlaneF coverage_;
};

/// Makes the next matte, and checks it and its tile states.
void advance(const FrameView &frame, const Segmentation &found, TiledAlpha &matte)
{
    const PlaneU8 last = matte.alpha;
    matte = softMatte(frame, 1, found, std::move(matte));
    const Reference reference(frame, found);
    ASSERT_TRUE(matches(
        matte.alpha, frame.size, [&](int x, int y) { return reference.at(x, y, last); }, 0.6));
    ASSERT_TRUE(matches(matte.alpha, frame.size, [&](int x, int y) {
        const TileState cover = matte.tiles.at(x / kTile, y / kTile);
        return cover == TileState::Part    ? matte.alpha.at(x, y)
               : cover == TileState::Whole ? 255
                                           : 0;
    }));
}

TEST_P(MatteKernels, MatchesTheReferenceForEveryLayoutAndScale)
{
    Random random;
    for (const Layout &layout : kLayouts) {
        for (const float step : {1.0F, 1.5F, 3.0F, 8.0F, 20.0F}) {
            const Size size{random.integer(1, 130), random.integer(1, 50)};
            const NoisyFrame frame(size, layout, random);
            TiledAlpha matte;
            for (const bool withPlate : {true, false, true}) {
                const int left = random.integer(0, size.width / 3);
                const int top = random.integer(0, size.height / 3);
                Roi view = Roi::covering({size.width - left - random.integer(0, left),
                                          size.height - top - random.integer(0, top)},
                                         step);
                view.left = left;
                view.top = top;
                advance(frame.view, randomSegmentation(view, withPlate, random), matte);
            }
        }
    }
}

TEST_P(MatteKernels, MatchesTheReferenceAfterAGivenMask)
{
    Random random;
    const NoisyFrame frame({71, 51}, kLayouts[0], random);
    TiledAlpha matte{random.bytes(frame.view.size), {}};
    advance(frame.view, randomSegmentation({0, 0, 1, frame.view.size}, true, random), matte);
}

TEST_P(MatteKernels, TheBoundaryBandIsTheLabelsBlurredAndTheirDistance)
{
    Random random;
    forEachSize([&](Size size) {
        const Segmentation found = randomSegmentation({0, 0, 1, size}, true, random);
        const BoundaryBand outline = boundaryBandOf(found);
        const PlaneF fraction = blur3x3(found.labels);
        const PlaneF coverage = blur3x3(fraction);
        const PlaneF distance = distanceTransformL1(found.labels, 4);
        EXPECT_TRUE(
            matches(outline.fraction, size, [&](int x, int y) { return 16 * fraction.at(x, y); }));
        EXPECT_TRUE(matches(
            outline.coverage, size, [&](int x, int y) { return 64 * coverage.at(x, y); }, 0.5));
        EXPECT_TRUE(
            matches(outline.proximity, size, [&](int x, int y) { return 4 - distance.at(x, y); }));
    });
}

TEST_P(MatteKernels, LocalMeanColourExcludesTheOtherClassAndMixedPixels)
{
    const Size size{37, 21};
    Segmentation found;
    found.labels = floatsOf(size, [](int x, int /*y*/) { return x < 17; });
    found.picture.fill(floatsOf(size, [](int x, int /*y*/) {
        return x < 16 ? 200 : x < 18 ? 120 : 40;
    }));
    for (const auto &[side, colour] : {std::pair(Side::Subject, 200), {Side::Background, 40}}) {
        for (const PlaneF &channel : localMeanColour(found.picture, boundaryBandOf(found), side)) {
            ASSERT_EQ(channel.size(), Roi::covering(size, kColourCell).size);
            // The mixed pixels differ by 80, and keep a small weight.
            for (int y = 0; y < channel.height(); ++y)
                EXPECT_NEAR(channel.at(17 / kColourCell, y), colour, 3);
        }
    }
}

TEST_P(MatteKernels, IsTheSameOnAnyNumberOfThreads)
{
    Random random;
    const NoisyFrame frame({200, 150}, kLayouts[0], random);
    const Segmentation found = randomSegmentation({0, 0, 1, {100, 75}}, true, random);
    const TiledAlpha alone = softMatte(frame.view, 2, found, {});
    ThreadPool threadPool;
    threadPool.resize(3);
    const ThreadPool::Scope scope(threadPool);
    EXPECT_TRUE(softMatte(frame.view, 2, found, {}).alpha == alone.alpha);
}

} // namespace
} // namespace mrf::test
