// SPDX-License-Identifier: MIT

#include "options.h"

#include <algorithm>
#include <vector>

#include "support.h"

namespace camera {
namespace {

constexpr int kMaxPeople = 16;
constexpr int kMinSide = 16;
constexpr int kMaxSide = 8192;
constexpr int kMaxRate = 240;

[[noreturn]] void refuse(const std::string &name, const std::string &wanted,
                         const std::string &text)
{
    throw Failure("--" + name + " takes " + wanted + ", not \"" + text + "\".");
}

double parseStrength(const std::string &name, const std::string &text, bool mayBeZero)
{
    char *end = nullptr;
    const double strength = g_ascii_strtod(text.c_str(), &end);
    if (*end || !(strength >= 0 && strength <= 1) || (strength == 0 && !mayBeZero))
        refuse(name, mayBeZero ? "a strength from 0 to 1" : "a strength above 0 and up to 1", text);
    return strength;
}

guint parseColour(const std::string &text)
{
    const std::map<std::string, guint> names{
        {"black", 0x000000}, {"blue", 0x0000ff},    {"gray", 0x808080}, {"green", 0x00ff00},
        {"grey", 0x808080},  {"magenta", 0xff00ff}, {"red", 0xff0000},  {"white", 0xffffff}};
    std::string digits = Owned<char>(g_ascii_strdown(text.c_str(), -1)).get();
    if (const auto named = names.find(digits); named != names.end())
        return named->second;
    digits.erase(0, digits.starts_with('#') ? 1 : 0);
    digits.erase(0, digits.starts_with("0x") ? 2 : 0);
    if ((digits.size() != 6 && digits.size() != 8) ||
        digits.find_first_not_of("0123456789abcdef") != std::string::npos)
        throw Failure("--color takes RRGGBB in hexadecimal, or a name such as green, not \"" +
                      text + "\".");
    return static_cast<guint>(std::stoul(digits, nullptr, 16));
}

std::optional<int> numberOf(const std::string &text, int least, int most)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(text.c_str(), 10, least, most, &number, nullptr))
        return std::nullopt;
    return static_cast<int>(number);
}

int parseCount(const std::string &name, const std::string &text, int most)
{
    if (const std::optional<int> count = numberOf(text, 1, most))
        return *count;
    refuse(name, "a number from 1 to " + std::to_string(most), text);
}

mrf::Size parseSize(const std::string &text)
{
    const size_t cross = text.find_first_of("xX");
    const auto width = numberOf(text.substr(0, cross), kMinSide, kMaxSide);
    const auto height = numberOf(text.substr(cross + 1), kMinSide, kMaxSide);
    if (cross == std::string::npos || !width || !height)
        refuse("size", "a width and a height, such as 1280x720", text);
    return {*width, *height};
}

/// The position of `text` among `choices`.
ptrdiff_t parseChoice(const std::string &name, const std::string &text,
                      const std::vector<std::string> &choices)
{
    const auto found = std::ranges::find(choices, text);
    if (found != choices.end())
        return found - choices.begin();
    std::string all;
    for (const std::string &choice : choices)
        all += (all.empty() ? "" : choice == choices.back() ? " or " : ", ") + choice;
    refuse(name, all, text);
}

bool isOn(const Values &values, const std::string &name)
{
    return values.contains(name) && parseChoice(name, values.at(name), {"true", "false"}) == 0;
}

} // namespace

Options::Options(const Values &values)
    : off(isOn(values, "off")), follow(isOn(values, "follow")), window(isOn(values, "window")),
      mirror(isOn(values, "mirror")), pipewire(isOn(values, "pipewire")),
      sound(isOn(values, "sound"))
{
    for (const auto &[name, text] : values) {
        if (name == "blur")
            background.blur = parseStrength(name, text, false);
        else if (name == "color")
            background.colour = parseColour(text);
        else if (name == "image")
            background.image = pathOf(text);
        else if (name == "fit" && text != "auto")
            background.contains = parseChoice(name, text, {"contain", "cover", "auto"}) == 0;
        else if (name == "soften")
            background.soften = parseStrength(name, text, true);
        else if (name == "people")
            people = parseCount(name, text, kMaxPeople);
        else if (name == "quality")
            quality = static_cast<Quality>(parseChoice(name, text, {"fast", "balanced", "best"}));
        else if (name == "device")
            camera.device = text;
        else if (name == "size")
            camera.size = parseSize(text);
        else if (name == "fps")
            camera.fps = parseCount(name, text, kMaxRate);
        else if (name == "input")
            input = pathOf(text);
        else if (name == "loopback")
            loopback = text;
        else if (name == "output")
            output = pathOf(text);
    }
}

} // namespace camera
