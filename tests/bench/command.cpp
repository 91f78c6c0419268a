// SPDX-License-Identifier: MIT

#include "command.h"

#include <iostream>
#include <sstream>

#include "image/arithmetic.h"
#include "image/connected_components.h"
#include "image/filters.h"
#include "support/instructions.h"

namespace mrf::bench {
namespace {

namespace fs = std::filesystem;

std::vector<Clip> selected(const std::vector<Clip> &clips, const std::string &names)
{
    std::vector<Clip> result;
    std::istringstream list(names);
    for (std::string name; std::getline(list, name, ',');) {
        const auto found = std::find_if(clips.begin(), clips.end(),
                                        [&](const Clip &clip) { return clip.name == name; });
        if (found == clips.end())
            throw std::runtime_error("there is no clip called " + name);
        result.push_back(*found);
    }
    return result.empty() ? clips : result;
}

Command parse(char **arguments, const char *summary, const GOptionEntry *options)
{
    g_autofree char *names = nullptr;
    g_autofree char *seed = nullptr;
    g_autofree char *start = nullptr;
    g_autofree char *cpu = nullptr;
    const std::array<GOptionEntry, 5> common{
        {{"clips", 'c', 0, G_OPTION_ARG_FILENAME, &names, "Take only these clips", "NAME,..."},
         {"seed", 0, 0, G_OPTION_ARG_FILENAME, &seed,
          "Seed from this mask, or from NAME.png in this folder", "PATH"},
         {"start", 0, 0, G_OPTION_ARG_STRING, &start,
          "Give the element the first mask, only its bounding box, its deepest point, or nothing",
          "mask|box|point|none"},
         {"cpu", 0, 0, G_OPTION_ARG_STRING, &cpu, "Use no later vector instructions than these",
          "avx2|sse4"},
         {}}};
    g_autoptr(GOptionContext) context = g_option_context_new("CLIPS [PROPERTY=VALUE...]");
    g_option_context_set_summary(context, summary);
    g_option_context_add_main_entries(context, common.data(), nullptr);
    g_option_context_add_main_entries(context, options, nullptr);
    g_auto(GStrv) rest = g_strdupv(arguments);
    g_autoptr(GError) error = nullptr;
    if (!g_option_context_parse_strv(context, &rest, &error))
        throw std::runtime_error(error->message);
    if (!rest[1])
        throw std::runtime_error("no clips were named; see --help");
    if (cpu)
        capInstructions(cpu, arguments);
    const std::string given = start ? start : "mask";
    if (given != "mask" && given != "box" && given != "point" && given != "none")
        throw std::runtime_error("--start must be mask, box, point or none");

    return {selected(listClips(rest[1]), names ? names : ""),
            {rest + 2, rest + g_strv_length(rest)},
            seed ? seed : "",
            given};
}

/// Where a user would click: as far from the mask's boundary as can be.
std::string deepestPoint(const PlaneU8 &mask)
{
    PlaneF outside({mask.width() + 2, mask.height() + 2}, 1);
    paste(greater(128.0F, toFloats(mask)), 1, 1, outside);
    const PlaneF depth = distanceTransformL1(outside, static_cast<float>(mask.height()));
    std::tuple<float, int, int> best;
    for (int y = 0; y < mask.height(); ++y)
        for (int x = 0; x < mask.width(); ++x)
            best = std::max(best, {depth.at(x + 1, y + 1), x, y});
    return std::to_string(std::get<1>(best)) + ',' + std::to_string(std::get<2>(best));
}

void loadPlugin()
{
    gst_init(nullptr, nullptr);
    g_autoptr(GError) error = nullptr;
    GstPlugin *plugin = gst_plugin_load_file(MRF_PLUGIN_PATH, &error);
    if (!plugin)
        throw std::runtime_error(error->message);
    gst_object_unref(plugin);
}

} // namespace

fs::path Command::seedOf(const Clip &clip) const
{
    if (start != "mask")
        return {};
    if (seed.empty())
        return clip.masks.empty() ? fs::path() : clip.masks[0];
    return fs::is_directory(seed) ? seed / (clip.name + ".png") : seed;
}

std::string Command::element(const Clip &clip) const
{
    std::string launch = "mrfpropagate";
    if (const fs::path mask = seedOf(clip); !mask.empty())
        launch += " mask-location=" + launchValue(mask);
    if (start == "box" && !clip.masks.empty()) {
        const Box box = boundingBox(toFloats(clip.mask(0)) / 255.0F);
        launch +=
            " box=" + launchValue(std::to_string(box.left) + ',' + std::to_string(box.top) + ',' +
                                  std::to_string(box.width()) + ',' + std::to_string(box.height()));
    }
    if (start == "point" && !clip.masks.empty())
        launch += " points=" + launchValue(deepestPoint(clip.mask(0)));
    for (const std::string &property : properties) {
        const size_t equals = property.find('=');
        if (equals == std::string::npos)
            throw std::runtime_error(property + " is not of the form PROPERTY=VALUE");
        launch += ' ' + property.substr(0, equals + 1) + launchValue(property.substr(equals + 1));
    }
    return launch;
}

std::optional<Settings> Command::trackerSettings() const
{
    if (!seed.empty() || start != "mask")
        return std::nullopt;
    Settings settings;
    for (const std::string &property : properties) {
        if (property == "method=classic")
            settings.method = MethodKind::Classic;
        else if (property == "speed-preset=fast")
            settings.speed = Speed::Fast;
        else if (property == "speed-preset=best")
            settings.speed = Speed::Best;
        else if (property != "method=adaptive" && property != "speed-preset=balanced")
            return std::nullopt;
    }
    return settings;
}

std::string Command::labelOf(const Clip &clip) const
{
    return clip.name + " (" + std::to_string(&clip - clips.data() + 1) + '/' +
           std::to_string(clips.size()) + ')';
}

int runCommand(char **arguments, const char *summary, const GOptionEntry *options,
               const std::function<void(const Command &)> &body)
{
    try {
        const Command command = parse(arguments, summary, options);
        loadPlugin();
        setvbuf(stdout, nullptr, _IOLBF, 0);
        body(command);
        return EXIT_SUCCESS;
    } catch (const std::exception &error) {
        std::cerr << g_get_prgname() << ": " << error.what() << '\n';
        return EXIT_FAILURE;
    }
}

} // namespace mrf::bench
