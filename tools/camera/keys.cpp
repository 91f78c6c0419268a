// SPDX-License-Identifier: MIT

#include "keys.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "backdrop.h"

namespace mrf::tools::camera {
namespace {

constexpr std::array kStrengths{"0.12", "0.25", "0.5", "1"};

KeyAction nextBlur(const Options &options)
{
    const Background &now = options.background;
    const bool isBlurred = now.image.empty() && !now.colour && !options.off;
    const auto *next = std::ranges::find_if(kStrengths, [&](const char *text) {
        const double strength = g_ascii_strtod(text, nullptr);
        return isBlurred ? strength > now.blur : strength >= now.blur;
    });
    const std::string strength = next == kStrengths.end() ? kStrengths[0] : *next;
    return {{{"blur", strength}, {"off", "false"}}, "Blur " + strength};
}

KeyAction toggle(const char *name, bool isOn, const char *ifOn, const char *ifOff)
{
    return {{{name, isOn ? "false" : "true"}}, isOn ? ifOff : ifOn};
}

} // namespace

KeyAction actionOf(const std::string &key, const Options &options, const std::string &lastImage)
{
    if (key == "space" || key == " ")
        return toggle("off", options.off, "Effect off: the room shows", "Effect on");
    if (key == "b")
        return nextBlur(options);
    if (key == "left" || key == "right") {
        const int step = options.background.image.empty() ? 0 : key == "left" ? -1 : 1;
        const std::string path = nextPicture(lastImage, step);
        return {{{"image", valueOfPath(path)}, {"off", "false"}},
                std::filesystem::path(path).filename()};
    }
    if (key == "m")
        return toggle("mirror", options.mirror, "Mirrored, in this window only", "Not mirrored");
    if (key == "f")
        return toggle("follow", options.follow, "Following", "The whole frame");
    if (key == "s")
        return {{{"save", "true"}}, "Saved"};
    if (key == "q" || key == "escape")
        return {{{"quit", "true"}}, ""};
    return {{}, key == "h" ? kKeyHelp : ""};
}

} // namespace mrf::tools::camera
