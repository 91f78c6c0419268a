// SPDX-License-Identifier: MIT

#include "options.h"

#include <algorithm>
#include <vector>

#include "common/option_values.h"

namespace mrf::tools::camera {
namespace {

constexpr int kMaxPeople = 16;
constexpr int kMinSide = 16;
constexpr int kMaxSide = 8192;
constexpr int kMaxRate = 240;

Size parseSize(const std::string &text)
{
    const size_t cross = text.find_first_of("xX");
    const auto width = numberOf(text.substr(0, cross), kMinSide, kMaxSide);
    const auto height = numberOf(text.substr(cross + 1), kMinSide, kMaxSide);
    if (cross == std::string::npos || !width || !height)
        refuse("size", "a width and a height, such as 1280x720", text);
    return {*width, *height};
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

} // namespace mrf::tools::camera
