// SPDX-License-Identifier: MIT

#include "object/object_picture.h"

#include "image/arithmetic.h"
#include "image/colour_matrix.h"

namespace mrf {
namespace {

/// Finer than this, even a small subject's crop has more pixels than the model takes.
int scaleFor(int factor)
{
    return factor % 3 == 0 ? 3 : (factor % 2 == 0 ? 2 : factor);
}

struct Tap {
    int first;
    int second;
    float fraction;
};

Tap tapAt(int index, int from, int to)
{
    const float at =
        std::clamp((index + 0.5F) * static_cast<float>(from) / static_cast<float>(to) - 0.5F, 0.0F,
                   static_cast<float>(from - 1));
    const int first = static_cast<int>(at);
    return {first, std::min(first + 1, from - 1), at - static_cast<float>(first)};
}

} // namespace

ObjectPicture::ObjectPicture(const FrameView &frame, const WorkingFrame &working)
    : working_(working.size()), scale_(scaleFor(working.factor)),
      image_(scale_ == 1 ? working.image : downscale(frame, working.factor / scale_))
{
}

std::array<PlaneU8, 3> ObjectPicture::rgb(const Box &part, int side) const
{
    const Box box{part.left * scale_, part.top * scale_, part.right * scale_, part.bottom * scale_};
    const Image3F square = eachChannel(image_, [&](const PlaneU8 &plane) {
        return toFloats(resize(crop(plane, box), {side, side}));
    });
    const ColourMatrix toRgb = invert(Colourimetry{Colourimetry::Model::Rgb, true}.toWorking());
    std::array<PlaneU8, 3> channels;
    for (size_t c = 0; c < channels.size(); ++c) {
        const auto [y, u, v, offset] = toRgb[c];
        channels[c] = toBytes(square[0] * y + square[1] * u + square[2] * v + offset);
    }
    return channels;
}

PlaneF ObjectPicture::place(const PlaneF &square, const Box &part) const
{
    std::vector<Tap> columns(part.width());
    for (int x = 0; x < part.width(); ++x)
        columns[x] = tapAt(x, square.width(), part.width());
    PlaneF whole(working_, 0);
    std::vector<float> line(square.width());
    for (int y = 0; y < part.height(); ++y) {
        const Tap row = tapAt(y, square.height(), part.height());
        for (int x = 0; x < square.width(); ++x)
            line[x] = std::lerp(square.at(x, row.first), square.at(x, row.second), row.fraction);
        std::ranges::transform(columns, whole.row(part.top + y) + part.left, [&](const Tap &tap) {
            return line[tap.first] + (line[tap.second] - line[tap.first]) * tap.fraction;
        });
    }
    return whole;
}

} // namespace mrf
