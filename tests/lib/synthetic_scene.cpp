// SPDX-License-Identifier: MIT

#include "synthetic_scene.h"

#include "image/arithmetic.h"
#include "image/samples.h"

namespace mrf::test {
namespace {

/// A fixed random value from -1 to 1 for each square of `side` pixels.
float blockNoise(Point point, float side, int variant)
{
    const auto cell = [side](float at) {
        return static_cast<uint32_t>(static_cast<int>(std::floor(at / side)));
    };
    uint32_t hash = cell(point.x) * 73856093U ^ cell(point.y) * 19349663U ^ variant * 83492791U;
    hash = (hash ^ hash >> 15) * 2246822519U;
    return static_cast<float>(hash >> 24) / 128 - 1;
}

Yuv backgroundAt(Point point, int background)
{
    return {120 + 35 * blockNoise(point, 19, background) +
                12 * blockNoise(point, 6, background + 1),
            118 + 10 * blockNoise(point, 19, background + 2),
            122 + 10 * blockNoise(point, 19, background + 3)};
}

float alphaOf(const Ellipse &blob, Point point)
{
    const Point offset = point - blob.centre;
    const float radius = Point{offset.x / blob.radii.x, offset.y / blob.radii.y}.length();
    return std::clamp((1 - radius) * std::min(blob.radii.x, blob.radii.y) + 0.5F, 0.0F, 1.0F);
}

} // namespace

FrameView frameOf(const Image3U8 &image)
{
    return {image[0].size(), {viewOf(image[0]), viewOf(image[1]), viewOf(image[2])}, {}};
}

void SyntheticScene::render(const FrameSpec &spec)
{
    frame_ = {PlaneU8(size_), PlaneU8(size_), PlaneU8(size_)};
    truth_ = PlaneU8(size_);
    for (int y = 0; y < size_.height; ++y) {
        for (int x = 0; x < size_.width; ++x) {
            const Point at = spec.camera + Point{x + 0.5F, y + 0.5F};
            Yuv colour = backgroundAt(at, 4 * spec.background);
            if (spec.shade)
                colour[0] = kBlack + (colour[0] - kBlack) * spec.shade(at);
            float subject = 0;
            for (const Ellipse &blob : spec.blobs) {
                const float alpha = alphaOf(blob, at);
                if (alpha == 0)
                    continue;
                Yuv own = blob.colour;
                own[0] += 18 * blockNoise(at - blob.centre, 7, 99);
                for (size_t c = 0; c < 3; ++c)
                    colour[c] = std::lerp(colour[c], own[c], alpha);
                subject = std::lerp(subject, blob.subject ? 1.0F : 0.0F, alpha);
            }
            const uint32_t bits = random_();
            const Yuv zero{kBlack, kGrey, kGrey};
            const Yuv tint{0, -spec.warmth, spec.warmth};
            const float gain = spec.gain * (spec.lamp ? spec.lamp(at) : 1);
            for (size_t c = 0; c < 3; ++c) {
                // Uniform noise with the given standard deviation.
                const float noise = (static_cast<float>(bits >> (8 * c) & 255) - 127.5F) / 74;
                const float level = zero[c] + (colour[c] - zero[c]) * gain + tint[c];
                frame_[c].at(x, y) = static_cast<uint8_t>(
                    std::lround(std::clamp(level + noise * noise_, kBlack, kWhite)));
            }
            truth_.at(x, y) = static_cast<uint8_t>(subject * 255);
        }
    }
}

void SyntheticScene::seed(const FrameSpec &spec, Point error)
{
    render(spec);
    seed_.mask = shifted(truth_, static_cast<int>(error.x), static_cast<int>(error.y));
    run(spec);
}

float SyntheticScene::run(const FrameSpec &spec, float seconds)
{
    render(spec);
    matte_ = &tracker_.process(frameOf(frame_), seconds, std::exchange(seed_, {}));

    const PlaneF truth = greater(toFloats(truth_), 127.0F);
    const PlaneF found = lost() ? PlaneF(size_, 0) : greater(toFloats(matte_->alpha), 127.0F);
    const float either = sum(max(truth, found));
    return either == 0 ? 1 : dot(truth, found) / either;
}

float SyntheticScene::run(int count, const std::function<FrameSpec(float)> &script, float seconds)
{
    float least = 1;
    for (int frame = 1; frame <= count; ++frame)
        least = std::min(least, run(script(static_cast<float>(frame)), seconds));
    return least;
}

} // namespace mrf::test
