// SPDX-License-Identifier: MIT

#include "matte/guided_upsampling.h"

#include "image/arithmetic.h"
#include "image/samples.h"
#include "support.h"

namespace mrf::test {
namespace {

MRF_PER_TARGET_SUITE(GuidedUpsampling);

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

/// A disc, with random linear functions in a band around its outline.
struct RandomEdge {
    RandomEdge(const Roi &roi, Random &random)
        : view(roi), labels(discIn(roi.size, random)), band(boundaryBandOf(labels, 2).pixels)
    {
        const Size size = band.packedSize();
        linear = {random.floats(size, -1, 1), {}, random.floats(size, 0.1F, 1)};
        for (size_t c = 0; c < 3; ++c) {
            colours[c] = random.floats(size, 100, 156);
            linear.slope[c] = random.floats(size, -0.02F, 0.02F);
        }
    }

    static PlaneU8 discIn(Size size, Random &random)
    {
        const Point centre{random.real(0, size.width), random.real(0, size.height)};
        const float radius = random.real(0.2F, 0.8F) * static_cast<float>(size.width);
        return toBytes(floatsOf(size, [&](int x, int y) {
            return std::hypot(x - centre.x, y - centre.y) < radius || random.integer(0, 999) == 0;
        }));
    }

    Roi view;
    PlaneU8 labels;
    ActivePixels band;
    Image3F colours;
    LinearAlpha linear;
};

/// A scalar implementation, which evaluates the four functions around a pixel and blends them.
class Reference {
public:
    Reference(const FrameView &frame, const RandomEdge &edge) : frame_(frame), edge_(edge)
    {
        for (size_t c = 0; c < 3; ++c)
            samples_[c] = toFloats(
                readSamples(frame.components[c], samplesOf(frame.components[c], frame.size)));
    }

    double at(int x, int y, const PlaneU8 &last) const
    {
        const Roi &roi = edge_.view;
        if (Box{x, y, x + 1, y + 1}.within(roi.toParent(Box::of(roi.size))).empty())
            return 0;
        const double u =
            std::clamp((x + 0.5 - roi.left) / roi.step - 0.5, 0.0, roi.size.width - 1.0);
        const double v =
            std::clamp((y + 0.5 - roi.top) / roi.step - 0.5, 0.0, roi.size.height - 1.0);
        double alpha = 0.5;
        double rate = 0;
        for (int row = static_cast<int>(v); row < v + 1; ++row) {
            for (int column = static_cast<int>(u); column < u + 1; ++column) {
                const double weight = (1 - std::abs(u - column)) * (1 - std::abs(v - row));
                const int number = *edge_.band.numberAt({column, row});
                rate += weight * (number == 0 ? 1 : edge_.linear.rate.at(number, 0));
                alpha += weight * (number == 0 ? (2 * edge_.labels.at(column, row) - 1) *
                                                     LinearAlpha::kCertain
                                               : valueAt(x, y, number));
            }
        }
        const double target = std::clamp(255 * alpha, -5.0, 260.0);
        return std::clamp(last.empty() ? target : std::lerp(clampedAt(last, x, y), target, rate),
                          0.0, 255.0);
    }

private:
    double valueAt(int x, int y, int number) const
    {
        double value = edge_.linear.value.at(number, 0);
        for (size_t c = 0; c < 3; ++c)
            value += edge_.linear.slope[c].at(number, 0) *
                     (colourAt(x, y, toWorking_[c]) - edge_.colours[c].at(number, 0));
        return value;
    }

    double colourAt(int x, int y, const std::array<float, 4> &mix) const
    {
        double colour = mix[3];
        for (size_t c = 0; c < 3; ++c) {
            const Component &component = frame_.components[c];
            colour += mix[c] * samples_[c].at(x >> component.shiftX, y >> component.shiftY);
        }
        return colour;
    }

    FrameView frame_;
    const RandomEdge &edge_;
    ColourMatrix toWorking_ = frame_.colourimetry.toWorking();
    Image3F samples_;
};

/// Makes the next matte, and checks it and its tile states.
void advance(const FrameView &frame, const RandomEdge &edge, TiledAlpha &matte)
{
    const PlaneU8 last = matte.alpha;
    matte = GuidedUpsampler(frame, {edge.view, edge.labels, edge.band, edge.colours},
                            edge.linear)(frame, std::move(matte));
    const Reference reference(frame, edge);
    ASSERT_TRUE(matches(
        matte.alpha, frame.size, [&](int x, int y) { return reference.at(x, y, last); }, 0.6));
    ASSERT_TRUE(matches(matte.alpha, frame.size, [&](int x, int y) {
        const TileState cover = matte.tiles.at(x / kTile, y / kTile);
        return cover == TileState::Part    ? matte.alpha.at(x, y)
               : cover == TileState::Whole ? 255
                                           : 0;
    }));
}

TEST_P(GuidedUpsampling, MatchesTheReferenceForEveryLayoutAndScale)
{
    Random random;
    for (const Layout &layout : kLayouts) {
        for (const float step : {1.0F, 1.5F, 3.0F, 8.0F, 20.0F}) {
            const Size size{random.integer(1, 130), random.integer(1, 50)};
            const NoisyFrame frame(size, layout, random);
            TiledAlpha matte;
            for (int index = 0; index < 3; ++index) {
                const int left = random.integer(0, size.width / 3);
                const int top = random.integer(0, size.height / 3);
                Roi view = Roi::covering({size.width - left - random.integer(0, left),
                                          size.height - top - random.integer(0, top)},
                                         step);
                view.left = left;
                view.top = top;
                advance(frame.view, RandomEdge(view, random), matte);
            }
        }
    }
}

TEST_P(GuidedUpsampling, MatchesTheReferenceAfterAGivenMask)
{
    Random random;
    const NoisyFrame frame({71, 51}, kLayouts[0], random);
    TiledAlpha matte{random.bytes(frame.view.size), {}};
    advance(frame.view, RandomEdge({0, 0, 1, frame.view.size}, random), matte);
}

} // namespace
} // namespace mrf::test
