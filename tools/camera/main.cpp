// SPDX-License-Identifier: MIT

// mrf-camera: from a camera to a blurred or replaced background.

#include <clocale>
#include <csignal>
#include <filesystem>

#include <unistd.h>

#include "remote.h"
#include "session.h"
#include "settings.h"

namespace camera {
namespace {

constexpr guint kPollMilliseconds = 30;

volatile std::sig_atomic_t interrupted = 0;

void findPlugin()
{
    // GStreamer does not look in a build tree, or under every install prefix.
    std::error_code error;
    const auto built =
        std::filesystem::canonical("/proc/self/exe", error).parent_path() / "../../plugin";
    for (const char *directory : {built.c_str(), MRF_PLUGIN_DIR})
        if (!hasElement("mrfpropagate"))
            gst_registry_scan_path(gst_registry_get(), directory);
    if (!hasElement("mrfpropagate"))
        throw Failure(
            "GStreamer cannot find the mrfpropagate plugin. Set GST_PLUGIN_PATH to its folder.");
}

void catchSignals()
{
    // Under nohup, a hang-up is to be ignored.
    const auto interrupt = [](int) { interrupted = 1; };
    if (std::signal(SIGHUP, interrupt) == SIG_IGN)
        std::signal(SIGHUP, SIG_IGN);
    std::signal(SIGINT, interrupt);
    std::signal(SIGTERM, interrupt);
    // These then come as errors of a write, after which a recording can still be finished.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

/// Returns whether all has worked.
bool run(const Values &given)
{
    catchSignals();
    findPlugin();
    const bool usesCamera = !given.contains("input");
    std::unique_ptr<Session> session;
    // A file that is only converted is no camera, and must not take a camera's commands.
    std::optional<RemoteControl> remote;
    if (usesCamera || !given.contains("output") || given.contains("window") ||
        given.contains("pipewire") || given.contains("loopback"))
        remote.emplace([&](const Values &values) {
            if (session)
                session->apply(values);
        });
    const bool isSecond = remote && remote->isAnotherRunning();
    session = std::make_unique<Session>(usesCamera ? loadSettings() : Values(), given,
                                        isSecond ? "mrf-camera-" + std::to_string(getpid())
                                                 : "mrf-camera");
    const guint timer = g_timeout_add(
        kPollMilliseconds, [](gpointer) -> gboolean { return G_SOURCE_CONTINUE; }, nullptr);
    while (!interrupted && session->update())
        g_main_context_iteration(nullptr, TRUE);
    g_source_remove(timer);
    return session->finish();
}

} // namespace
} // namespace camera

int main(int argc, char **argv)
{
    std::setlocale(LC_ALL, "");
    g_set_prgname("mrf-camera");
    camera::Values given;
    try {
        given = camera::readArguments(argc, argv);
        const camera::Options checked(given);
    } catch (const std::exception &error) {
        camera::warn(std::string(error.what()) + " See mrf-camera --help.");
        return 2;
    }
    try {
        if (given.erase("remote") > 0 && !given.contains("list")) {
            camera::sendToRunningCamera(given);
            return 0;
        }
        gst_init(nullptr, nullptr);
        if (!given.contains("list"))
            return camera::run(given) ? 0 : 1;
        camera::CameraFinder().list();
        return 0;
    } catch (const std::exception &error) {
        camera::warn(error.what());
        return 1;
    }
}
