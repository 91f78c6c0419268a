// SPDX-License-Identifier: MIT

#include "image/reduce.h"

#include <vector>

#include "image/arithmetic.h"
#include "image/coverage.h"
#include "image/rows.h"

namespace mrf {
namespace {

template <typename T>
Field sampleAny(const Plane<T> &source, const Viewport &view)
{
    if (view.size.area() == 0)
        return Field(view.size);
    const Box covered = view.toScene(Box::of(view.size));
    const int begin = std::clamp(-covered.left, 0, covered.width());
    const int end = std::clamp(source.width() - covered.left, begin, covered.width());
    if (begin == end)
        return sampleAny(crop(source, covered), {0, 0, view.step, view.size});

    Field result(view.size);
    Field scratch({covered.width() + 2 * kRowAlignment, 1});
    for (int y = 0; y < view.size.height; ++y) {
        // Spill past a row lands in the next, which is written later.
        float *line = view.step == 1 ? result.row(y) : scratch.data();
        mixRows(source, view.top + y * double{view.step}, view.step, covered.left + begin,
                end - begin, line + begin);
        std::fill(line, line + begin, line[begin]);
        std::fill(line + end, line + covered.width(), line[end - 1]);
        if (view.step != 1)
            shrinkRow(line, view.step, view.size.width, result.row(y));
    }
    return result;
}

} // namespace

Field sample(const BytePlane &source, const Viewport &view)
{
    return sampleAny(source, view);
}

Field sample(const Field &source, const Viewport &view)
{
    return sampleAny(source, view);
}

BytePlane resize(const BytePlane &source, Size size)
{
    if (source.size() == size)
        return source;

    struct Tap {
        int from;
        int to;
        float share;
    };
    std::vector<Tap> taps;
    for (int x = 0; x < size.width; ++x)
        forEachUnder(x, static_cast<double>(source.width()) / size.width, [&](int i, float share) {
            taps.push_back({std::clamp(i, 0, source.width() - 1), x, share});
        });

    const double stepY = static_cast<double>(source.height()) / size.height;
    const double height = std::max(stepY, 1.0);
    BytePlane result(size);
    Field line({source.width(), 1});
    for (int y = 0; y < size.height; ++y) {
        mixRows(source, (y + 0.5) * stepY - height / 2, height, 0, source.width(), line.data());
        Field means({size.width, 1}, 0);
        for (const Tap &tap : taps)
            means.data()[tap.to] += tap.share * line.data()[tap.from];
        paste(toBytes(means), 0, y, result);
    }
    return result;
}

} // namespace mrf
