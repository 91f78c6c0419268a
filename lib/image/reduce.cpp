// SPDX-License-Identifier: MIT

#include "image/reduce.h"

#include <vector>

#include "image/rows.h"

namespace mrf {
namespace {

// Holds 1080p halved. Detail finer than that is left to the matte.
constexpr int kMaxScenePixels = 540'000;

int divideUp(int value, int divisor)
{
    return (value + divisor - 1) / divisor;
}

/// Calls visit(index, share) for the pixels under the stretch of `length` that starts at `begin`.
template <typename Visit>
void forEachCovered(double begin, double length, Visit visit)
{
    const double end = begin + length;
    for (auto i = static_cast<int>(std::floor(begin)); i < end - 1e-6; ++i) {
        const double overlap = std::min<double>(end, i + 1) - std::max<double>(begin, i);
        visit(i, static_cast<float>(overlap / length));
    }
}

/// Reduces one component of a frame, a row at a time.
class ComponentReducer {
public:
    ComponentReducer(const Component &component, Size frame, int factor)
        : component_(component), factor_(factor),
          width_(divideUp(frame.width, factor)), samples_{divideUp(frame.width,
                                                                   1 << component.shiftX),
                                                          divideUp(frame.height,
                                                                   1 << component.shiftY)},
          rows_({width_ * factor + 6 * kRowAlignment, 3})
    {
    }

    const float *row(int y)
    {
        float *line = rows_.row(0) + kRowAlignment;
        mixRows(y, line);
        int step = factor_ >> component_.shiftX;
        const int needed = divideUp(width_ * factor_, 1 << component_.shiftX);
        line[-1] = line[0];
        std::fill(line + samples_.width, line + needed + 1, line[samples_.width - 1]);
        if (component_.shiftX && factor_ % 2) {
            doubleRow(line, needed, rows_.row(1));
            line = rows_.row(1);
            step = factor_;
        }
        if (step == 1)
            return line;
        shrinkRow(line, static_cast<float>(step), width_, rows_.row(2));
        return rows_.row(2);
    }

private:
    void mixRows(int y, float *line) const
    {
        // Covering at least one whole row interpolates chroma that is coarser than the result.
        const double step = static_cast<double>(factor_) / (1 << component_.shiftY);
        const double length = std::max(step, 1.0);
        bool add = false;
        forEachCovered((y + 0.5) * step - length / 2, length, [&](int row, float share) {
            weighRow(component_.row(std::clamp(row, 0, samples_.height - 1)), component_.pixelStep,
                     samples_.width, share, std::exchange(add, true), line);
        });
    }

    Component component_;
    int factor_;
    int width_;
    Size samples_;
    Field rows_;
};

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
        bool add = false;
        forEachCovered(view.top + y * double{view.step}, view.step, [&](int row, float share) {
            const T *in = source.clampedRow(row) + covered.left + begin;
            if constexpr (std::is_same_v<T, float>)
                weighRow(in, end - begin, share, add, line + begin);
            else
                weighRow(in, 1, end - begin, share, add, line + begin);
            add = true;
        });
        std::fill(line, line + begin, line[begin]);
        std::fill(line + end, line + covered.width(), line[end - 1]);
        if (view.step != 1)
            shrinkRow(line, view.step, view.size.width, result.row(y));
    }
    return result;
}

} // namespace

int sceneFactor(Size frame)
{
    int factor = 1;
    while (divideUp(frame.width, factor) * divideUp(frame.height, factor) > kMaxScenePixels)
        ++factor;
    return factor;
}

BytePicture reduce(const FrameView &frame, int factor)
{
    const Size size{divideUp(frame.size.width, factor), divideUp(frame.size.height, factor)};
    BytePicture result{BytePlane(size), BytePlane(size), BytePlane(size)};
    std::array reducers{ComponentReducer(frame.components[0], frame.size, factor),
                        ComponentReducer(frame.components[1], frame.size, factor),
                        ComponentReducer(frame.components[2], frame.size, factor)};
    const ColourMatrix matrix = frame.colourimetry.toWorking();
    for (int y = 0; y < size.height; ++y)
        convertRow({reducers[0].row(y), reducers[1].row(y), reducers[2].row(y)}, matrix, size.width,
                   {result[0].row(y), result[1].row(y), result[2].row(y)});
    return result;
}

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
    const double stepX = static_cast<double>(source.width()) / size.width;
    const double stepY = static_cast<double>(source.height()) / size.height;
    // Covering at least one whole pixel turns enlargement into linear interpolation.
    const double lengthX = std::max(stepX, 1.0);
    const double lengthY = std::max(stepY, 1.0);

    BytePlane result(size);
    Field line({source.width(), 1});
    for (int y = 0; y < size.height; ++y) {
        bool add = false;
        forEachCovered((y + 0.5) * stepY - lengthY / 2, lengthY, [&](int row, float share) {
            weighRow(source.clampedRow(row), 1, source.width(), share, std::exchange(add, true),
                     line.data());
        });
        for (int x = 0; x < size.width; ++x) {
            float mean = 0.5F;
            forEachCovered((x + 0.5) * stepX - lengthX / 2, lengthX, [&](int column, float share) {
                mean += share * line.at(std::clamp(column, 0, source.width() - 1), 0);
            });
            result.at(x, y) = static_cast<uint8_t>(mean);
        }
    }
    return result;
}

} // namespace mrf
