// SPDX-License-Identifier: MIT

#include "common/program.h"

#include <atomic>
#include <csignal>

namespace mrf::tools {
namespace {

std::atomic<int> caught = 0;

} // namespace

std::string extensionOf(const std::string &path)
{
    return Owned<char>(g_ascii_strdown(std::filesystem::path(path).extension().c_str(), -1)).get();
}

void warn(const std::string &text)
{
    g_printerr("%s: %s\n", g_get_prgname(), Owned<char>(g_utf8_make_valid(text.c_str(), -1)).get());
}

std::filesystem::path findPlugin()
{
    GstRegistry *registry = gst_registry_get();
    // GStreamer does not look in a build tree, or under every install prefix.
    std::error_code error;
    const auto built =
        std::filesystem::canonical("/proc/self/exe", error).parent_path() / "../../plugin";
    Owned<GstPlugin> plugin(gst_registry_find_plugin(registry, "mrfpropagate"));
    for (const char *directory : {built.c_str(), MRF_PLUGIN_DIR})
        if (!plugin && gst_registry_scan_path(registry, directory))
            plugin.reset(gst_registry_find_plugin(registry, "mrfpropagate"));
    if (!plugin)
        throw Failure(
            "GStreamer cannot find the mrfpropagate plugin. Set GST_PLUGIN_PATH to its folder.");
    return std::filesystem::canonical(gst_plugin_get_filename(plugin.get())).parent_path();
}

void catchSignals()
{
    // Under nohup, a hang-up is to be ignored.
    const auto note = [](int number) { caught = number; };
    if (std::signal(SIGHUP, note) == SIG_IGN)
        std::signal(SIGHUP, SIG_IGN);
    std::signal(SIGINT, note);
    std::signal(SIGTERM, note);
    // These then come as errors of a write, after which a file can still be finished or removed.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

int stopSignal()
{
    return caught;
}

} // namespace mrf::tools
