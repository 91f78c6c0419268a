// SPDX-License-Identifier: MIT

#include "options.h"

#include <algorithm>
#include <array>
#include <map>

#include "support.h"

namespace camera {
namespace {

constexpr const char *kDefaultStrength = "0.5";
constexpr int kMaxPeople = 16;

double parseStrength(const std::string &text)
{
    char *end = nullptr;
    const double strength = g_ascii_strtod(text.c_str(), &end);
    if (*end || !(strength > 0 && strength <= 1))
        throw Failure("--blur takes a strength above 0 and up to 1, not \"" + text + "\".");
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

/// A shell does not expand the tilde in --image=~/beach.jpg, and file managers give URIs.
std::string pathOf(const std::string &location)
{
    if (location.starts_with("~/"))
        return g_get_home_dir() + location.substr(1);
    const Owned<char> path(g_filename_from_uri(location.c_str(), nullptr, nullptr));
    return path ? path.get() : location;
}

int parsePeople(const std::string &text)
{
    guint64 count = 0;
    if (!g_ascii_string_to_unsigned(text.c_str(), 10, 1, kMaxPeople, &count, nullptr))
        throw Failure("--people takes a number from 1 to 16, not \"" + text + "\".");
    return static_cast<int>(count);
}

void allowOne(std::initializer_list<bool> given, const std::string &names)
{
    if (std::ranges::count(given, true) > 1)
        throw Failure("Give only one of " + names + ".");
}

using Values = std::map<std::string, std::string>;

gboolean storeValue(const char *name, const char *value, gpointer values, GError ** /*error*/)
{
    (*static_cast<Values *>(values))[name] = value ? value : kDefaultStrength;
    return TRUE;
}

Values readArguments(int argc, char **argv)
{
    const auto entry = [](const char *name, const char *argument, const char *help,
                          int flags = G_OPTION_FLAG_FILENAME) {
        return GOptionEntry{
            name, 0,       flags, G_OPTION_ARG_CALLBACK, reinterpret_cast<gpointer>(storeValue),
            help, argument};
    };
    const std::array entries{
        entry("blur", "[STRENGTH]", "Blur the background (the default); up to 1, or else 0.5",
              G_OPTION_FLAG_OPTIONAL_ARG),
        entry("image", "FILE", "Replace the background with a picture, or a video that loops"),
        entry("color", "COLOR", "Replace the background with RRGGBB, or a name such as green"),
        entry("people", "N", "Keep up to N people in view, not only one"),
        entry("device", "DEVICE", "Use this camera, such as /dev/video2, not the first one"),
        entry("input", "FILE", "Use a video file in place of the camera"),
        entry("loopback", "DEVICE", "Send the result to a v4l2loopback device"),
        entry("pipewire", nullptr, "Offer the result as a PipeWire camera", G_OPTION_FLAG_NO_ARG),
        entry("output", "FILE", "Record the result as .mp4, .mov, .mkv or .webm"),
        GOptionEntry{}};
    Values values;
    const std::unique_ptr<GOptionContext, decltype(&g_option_context_free)> context(
        g_option_context_new(nullptr), g_option_context_free);
    g_option_context_set_summary(
        context.get(), "Blurs or replaces the background behind the person at a camera, and\n"
                       "shows the result in a window. Ctrl-C stops it.");
    GOptionGroup *group = g_option_group_new(nullptr, nullptr, nullptr, &values, nullptr);
    g_option_group_add_entries(group, entries.data());
    g_option_context_set_main_group(context.get(), group);
    GError *error = nullptr;
    if (!g_option_context_parse(context.get(), &argc, &argv, &error))
        throw Failure(std::string(Owned<GError>(error)->message) + ".");
    if (argc > 1)
        throw Failure(std::string("Unexpected argument \"") + argv[1] + "\".");
    for (const auto &[name, value] : values)
        if (value.empty())
            throw Failure(name + " needs a value.");
    return values;
}

} // namespace

Options parseOptions(int argc, char **argv)
{
    Values values = readArguments(argc, argv);
    const auto has = [&](const char *name) { return values.contains(name); };
    allowOne({has("--blur"), has("--image"), has("--color")}, "--blur, --image and --color");
    allowOne({has("--device"), has("--input")}, "--device and --input");
    allowOne({has("--loopback"), has("--pipewire"), has("--output")},
             "--loopback, --pipewire and --output");
    return {has("--blur") ? std::optional(parseStrength(values["--blur"])) : std::nullopt,
            has("--color") ? std::optional(parseColour(values["--color"])) : std::nullopt,
            pathOf(values["--image"]),
            values["--device"],
            pathOf(values["--input"]),
            values["--loopback"],
            pathOf(values["--output"]),
            has("--pipewire"),
            has("--people") ? parsePeople(values["--people"]) : 1};
}

} // namespace camera
