// SPDX-License-Identifier: MIT

#include "flow/registration.h"

#include "image/downscale.h"

namespace mrf {
namespace {

constexpr float kThumbnailPixels = 1500;
constexpr float kScaleStep = 1.04F;
// The largest zoom in beyond filling the new frame, or out beyond fitting into it.
constexpr float kMaxZoom = 1.4F;
// Beyond this, the images have too little in common to be compared.
constexpr float kMaxAspectChange = 6;
constexpr float kMinCorrelation = 0.7F;
// A plain rescale is by far the likeliest change, so anything else must be clearly better.
constexpr float kStretchBonus = 0.05F;

struct Match {
    float correlation = kMinCorrelation;
    std::optional<Registration> registration;
};

PlaneU8 rotated(PlaneU8 plane, int quarterTurns)
{
    for (; quarterTurns > 0; --quarterTurns) {
        PlaneU8 next({plane.height(), plane.width()});
        for (int y = 0; y < next.height(); ++y)
            for (int x = 0; x < next.width(); ++x)
                next.at(x, y) = plane.at(y, plane.height() - 1 - x);
        plane = std::move(next);
    }
    return plane;
}

Size scaled(Size size, float factor)
{
    const auto side = [factor](int pixels) {
        return std::max(1, static_cast<int>(std::lround(static_cast<float>(pixels) * factor)));
    };
    return {side(size.width), side(size.height)};
}

PlaneU8 thumbnailOf(const PlaneU8 &plane, float pixels)
{
    const float factor = std::sqrt(pixels / static_cast<float>(plane.size().area()));
    return resize(plane, scaled(plane.size(), std::min(factor, 1.0F)));
}

/// Normalised cross-correlation where `moving`, placed at `box`, overlaps `fixed`; 0 if flat.
float correlate(const PlaneU8 &moving, const Box &box, const PlaneU8 &fixed)
{
    const Box overlap = box.within(Box::of(fixed.size()));
    int sumA = 0, sumB = 0, sumAa = 0, sumBb = 0, sumAb = 0;
    for (int y = overlap.top; y < overlap.bottom; ++y) {
        const uint8_t *a = moving.row(y - box.top) + (overlap.left - box.left);
        const uint8_t *b = fixed.row(y) + overlap.left;
        for (int x = 0; x < overlap.width(); ++x) {
            sumA += a[x];
            sumB += b[x];
            sumAa += a[x] * a[x];
            sumBb += b[x] * b[x];
            sumAb += a[x] * b[x];
        }
    }
    const double count = overlap.size().area();
    const auto moment = [count](double both, double a, double b) { return both - a * b / count; };
    return static_cast<float>(
        moment(sumAb, sumA, sumB) /
        std::sqrt((moment(sumAa, sumA, sumA) + count) * (moment(sumBb, sumB, sumB) + count)));
}

/// Tries each offset at which, along each axis, one image contains the other.
void slide(const PlaneU8 &moving, int quarterTurns, const PlaneU8 &fixed, Match &best)
{
    const int slackX = fixed.width() - moving.width();
    const int slackY = fixed.height() - moving.height();
    for (int top = std::min(slackY, 0); top <= std::max(slackY, 0); ++top) {
        for (int left = std::min(slackX, 0); left <= std::max(slackX, 0); ++left) {
            const Box box = Box::of(moving.size()).moved(left, top);
            if (const float found = correlate(moving, box, fixed); found > best.correlation)
                best = {found, Registration{quarterTurns, box}};
        }
    }
}

} // namespace

std::optional<Registration> registerPictures(const PlaneU8 &before, const PlaneU8 &after)
{
    const PlaneU8 fixed = thumbnailOf(after, kThumbnailPixels);
    const Box whole = Box::of(fixed.size());
    const float stretched = correlate(resize(before, fixed.size()), whole, fixed);
    Match best;
    if (stretched > best.correlation)
        best = {stretched + kStretchBonus, Registration{0, whole}};
    if (best.correlation < 1) {
        const PlaneU8 source = thumbnailOf(before, 16 * kThumbnailPixels);
        for (const int quarterTurns : {0, 1, 3}) {
            const PlaneU8 moving = rotated(source, quarterTurns);
            const float across = static_cast<float>(fixed.width()) / moving.width();
            const float down = static_cast<float>(fixed.height()) / moving.height();
            const float fit = std::min(across, down);
            const float fill = std::max(across, down);
            const auto attempt = [&](float scale) {
                slide(resize(moving, scaled(moving.size(), scale)), quarterTurns, fixed, best);
            };
            if (fill > kMaxAspectChange * fit)
                continue;
            attempt(fit);
            attempt(fill);
            for (float scale = fit / kMaxZoom; scale < fill * kMaxZoom;) {
                attempt(scale);
                scale *= kScaleStep;
            }
        }
    }
    if (best.registration) {
        Box &box = best.registration->box;
        const auto x = [&](int at) { return at * after.width() / fixed.width(); };
        const auto y = [&](int at) { return at * after.height() / fixed.height(); };
        box = {x(box.left), y(box.top), x(box.right), y(box.bottom)};
    }
    return best.registration;
}

PlaneU8 applyRegistration(const PlaneU8 &plane, const Registration &registration, Size size)
{
    const Box &box = registration.box;
    return crop(resize(rotated(plane, registration.quarterTurns), box.size()),
                Box::of(size).moved(-box.left, -box.top));
}

} // namespace mrf
