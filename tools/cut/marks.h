// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "image/plane.h"

namespace mrf::tools::cut {

/// A frame, by its number or by its time since the first.
struct Position {
    int frame = 0;
    std::optional<double> seconds{};

    /// Reads "12" or "2.5s", for the option `name`.
    static Position parse(const std::string &name, const std::string &text);
    std::string text() const;

    /// Whether it means this frame, which ends at this time, or an earlier one.
    bool isReachedBy(int number, double endSeconds) const;
    bool operator==(const Position &) const = default;
};

/// What the user says of one subject on one frame, in pixels of the upright picture.
struct Mark {
    enum class Kind { Point, Not, Box, Mask, Person };

    Kind kind;
    Position at{};
    int subject = 1;
    Point point{};
    Box box{};
    std::string path{};
    std::string origin{}; // starts a message about it: its file and line, or nothing

    /// Whether it says by itself what the subject is.
    bool isStart() const { return kind != Kind::Point && kind != Kind::Not; }

    /// The option that gives it, without the dashes.
    std::string name() const;
    std::string value() const;
    bool isSameAs(const Mark &other) const;

    PlaneU8 readMask() const;
    /// Throws Failure unless it can be used on a frame of this shape.
    void check(Size frame, double pixelAspect) const;
};

using Marks = std::vector<Mark>;

/// Collects marks from options, or from the lines of a marks file, which have the same words.
class MarkParser {
public:
    /// Returns false for a name that is not one of those. Throws Failure for a bad value.
    bool parse(const std::string &name, const std::string &value, const std::string &origin = "");

    const Marks &marks() const { return marks_; }
    /// The frame and the subject that a further mark would have.
    const Mark &next() const { return next_; }
    /// An `at` or a `subject` that no mark has followed, or nothing.
    const std::string &unused() const { return unused_; }

private:
    void add(Mark mark);

    Marks marks_;
    Mark next_{Mark::Kind::Point};
    std::string unused_;
};

/// Throws Failure if there are none, or if a subject has only points that are not on it.
void checkSubjects(const Marks &marks);

} // namespace mrf::tools::cut
