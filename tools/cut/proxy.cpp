// SPDX-License-Identifier: MIT

#include "cut/proxy.h"

#include "base/thread_pool.h"
#include "cut/plane_codec.h"
#include "image/arithmetic.h"
#include "image/samples.h"

namespace mrf::tools::cut {
namespace {

Size sizeFor(Size frame, int workingPixels, bool detailed)
{
    const int factor = workingFactor(frame, workingPixels);
    const Size working = Roi::covering(frame, static_cast<float>(factor)).size;
    if (!detailed)
        return working;
    return factor <= 2 ? frame : Size{2 * working.width, 2 * working.height};
}

} // namespace

Proxy::Proxy(const std::filesystem::path &folder, Size frame, int workingPixels, bool detailed)
    : spool_(folder), frameSize_(frame), size_(sizeFor(frame, workingPixels, detailed)),
      workingPixels_(workingPixels)
{
}

void Proxy::add(int number, const FrameView &frame, double seconds)
{
    if (frames_.empty())
        first_ = number;
    Image3U8 image = downscale(frame, (frameSize_.width + size_.width / 100) / size_.width);
    std::array<std::vector<uint8_t>, 3> bytes;
    parallelFor(3, [&](int c) {
        if (image[c].size() != size_)
            image[c] = resize(image[c], size_);
        bytes[c] = encodeLossy(image[c]);
    });
    Thumbnail thumbnail(viewOf(image, {}));
    frames_.push_back({{spool_.append(bytes[0]), spool_.append(bytes[1]), spool_.append(bytes[2])},
                       seconds,
                       !last_ || last_->isUnrelatedTo(thumbnail)});
    last_ = std::move(thumbnail);
}

Image3U8 Proxy::image(int number) const
{
    Image3U8 image;
    parallelFor(
        3, [&](int c) { image[c] = decodeLossy(spool_.read(frames_[number - first_].planes[c])); });
    return image;
}

Span Proxy::shotOf(int number) const
{
    Span shot{number, number};
    while (!startsShot(shot.first))
        --shot.first;
    while (shot.last < span().last && !startsShot(shot.last + 1))
        ++shot.last;
    return shot;
}

PlaneF Proxy::coverageOf(const PlaneU8 &alpha) const
{
    if (alpha.empty())
        return {workingSize(), 0};
    return cropResize(alpha, Roi::covering(size_, static_cast<float>(factor()))) / 255.0F;
}

Point Proxy::scaled(Point point) const
{
    return {point.x * size_.width / frameSize_.width, point.y * size_.height / frameSize_.height};
}

Box Proxy::scaled(const Box &box) const
{
    const Point from = scaled(Point{static_cast<float>(box.left), static_cast<float>(box.top)});
    const Point to = scaled(Point{static_cast<float>(box.right), static_cast<float>(box.bottom)});
    const auto up = [](float at) { return static_cast<int>(std::ceil(at)); };
    return Box{static_cast<int>(from.x), static_cast<int>(from.y), up(to.x), up(to.y)}.within(
        Box::of(size_));
}

} // namespace mrf::tools::cut
