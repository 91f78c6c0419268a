// SPDX-License-Identifier: MIT

#include "cut/marks.h"

#include "common/option_values.h"
#include "io/mask_reader.h"
#include "io/picture_file.h"
#include "propagate/settings.h"
#include "property_text.h"

namespace mrf::tools::cut {
namespace {

constexpr std::array kNames{"point", "not", "box", "mask", "person"};
// Containers round their times, some to a millisecond.
constexpr double kTimeTolerance = 0.001;

std::filesystem::path resolvedPath(const std::string &path)
{
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path), ignored);
}

std::string decimal(double number)
{
    std::array<char, G_ASCII_DTOSTR_BUF_SIZE> text{};
    return g_ascii_formatd(text.data(), text.size(), "%.9g", number);
}

} // namespace

Position Position::parse(const std::string &name, const std::string &text)
{
    if (const std::optional<int> frame = numberOf(text, 0, G_MAXINT))
        return {*frame};
    char *end = nullptr;
    const double seconds = g_ascii_strtod(text.c_str(), &end);
    if (end == text.c_str() || !g_str_equal(end, "s") || !std::isfinite(seconds) || seconds < 0)
        refuse(name, "a frame's number, or a time such as 2.5s", text);
    return {0, seconds};
}

std::string Position::text() const
{
    return seconds ? decimal(*seconds) + "s" : std::to_string(frame);
}

bool Position::isReachedBy(int number, double endSeconds) const
{
    return seconds ? *seconds + kTimeTolerance < endSeconds : frame <= number;
}

std::string Mark::name() const
{
    return kNames[static_cast<size_t>(kind)];
}

std::string Mark::value() const
{
    if (!isStart())
        return decimal(point.x) + "," + decimal(point.y);
    if (kind == Kind::Box)
        return decimal(box.left) + "," + decimal(box.top) + "," + decimal(box.width()) + "," +
               decimal(box.height());
    return path;
}

bool Mark::isSameAs(const Mark &other) const
{
    return kind == other.kind && at == other.at && subject == other.subject &&
           (kind == Kind::Mask ? resolvedPath(path) == resolvedPath(other.path)
                               : value() == other.value());
}

PlaneU8 Mark::readMask() const
{
    try {
        return maskOf(readBitmap(path));
    } catch (const BitmapError &error) {
        throw Failure(origin + "The mask \"" + path + "\" cannot be read: " + error.what() + ".");
    }
}

void Mark::check(Size frame, double pixelAspect) const
{
    const std::string size = std::to_string(frame.width) + "x" + std::to_string(frame.height);
    const bool isOutside = kind == Kind::Box
                               ? box.within(Box::of(frame)).empty()
                               : !isStart() && (point.x < 0 || point.x >= frame.width ||
                                                point.y < 0 || point.y >= frame.height);
    if (isOutside)
        throw Failure(origin + "--" + name() + " " + value() +
                      " is outside the upright picture, which is " + size + ".");
    if (kind != Kind::Mask)
        return;
    const MaskFault fault = findFault(readMask(), frame, pixelAspect);
    const std::string subjectOfText = origin + "The mask \"" + path + "\" ";
    if (fault == MaskFault::OtherShape)
        throw Failure(subjectOfText + "has another shape than the upright picture, which is " +
                      size + ".");
    if (fault == MaskFault::Empty)
        warn(subjectOfText + "is empty, so the subject is absent from that frame.");
    else if (fault != MaskFault::None)
        warn(subjectOfText + "may be inverted. The subject is its white part.");
}

bool MarkParser::parse(const std::string &name, const std::string &value, const std::string &origin)
{
    if (name == "at" || name == "subject") {
        if (name == "at")
            next_.at = Position::parse(name, value);
        else
            next_.subject = parseCount(name, value, kMaxSubjects);
        unused_ = name + " " + value;
        return true;
    }
    const auto *known = std::ranges::find(kNames, name);
    if (known == kNames.end())
        return false;
    Mark mark{static_cast<Mark::Kind>(known - kNames.begin()), next_.at, next_.subject};
    mark.origin = origin;
    const bool isBlank = value.find_first_not_of(" \t") == std::string::npos;
    if ((mark.kind == Mark::Kind::Person) != isBlank)
        throw Failure("--" + name + (isBlank ? " needs a value." : " takes no value."));
    try {
        if (mark.kind == Mark::Kind::Box)
            mark.box = parseBox(value);
        else if (mark.kind == Mark::Kind::Mask)
            mark.path = pathOfLocation(value);
        for (const Point point : mark.isStart() ? std::vector<Point>(1) : parsePoints(value)) {
            mark.point = point;
            add(mark);
        }
    } catch (const std::invalid_argument &error) {
        throw Failure("--" + name + " " + value + " cannot be used: " + error.what() + ".");
    }
    return true;
}

void MarkParser::add(Mark mark)
{
    marks_.push_back(std::move(mark));
    unused_.clear();
}

void checkSubjects(const Marks &marks)
{
    if (marks.empty())
        throw Failure("Nothing is marked. Give --point, --box, --mask, --person or --pick.");
    for (const Mark &mark : marks)
        if (std::ranges::none_of(marks, [&](const Mark &other) {
                return other.subject == mark.subject && other.kind != Mark::Kind::Not;
            }))
            throw Failure("Subject " + std::to_string(mark.subject) +
                          " has only --not. It also needs --point, --box, --mask or --person.");
}

} // namespace mrf::tools::cut
