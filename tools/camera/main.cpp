// SPDX-License-Identifier: MIT

// mrf-camera: from a camera to a blurred or replaced background.

#include <clocale>

#include <unistd.h>

#include "remote.h"
#include "session.h"
#include "settings.h"

namespace mrf::tools::camera {
namespace {

constexpr guint kPollMilliseconds = 30;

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
    while (stopSignal() == 0 && session->update())
        g_main_context_iteration(nullptr, TRUE);
    g_source_remove(timer);
    return session->finish();
}

} // namespace
} // namespace mrf::tools::camera

int main(int argc, char **argv)
{
    using namespace mrf::tools;
    using namespace mrf::tools::camera;
    std::setlocale(LC_ALL, "");
    g_set_prgname("mrf-camera");
    Values given;
    try {
        given = readArguments(argc, argv);
        const Options checked(given);
    } catch (const std::exception &error) {
        warn(std::string(error.what()) + " See mrf-camera --help.");
        return 2;
    }
    try {
        if (given.erase("remote") > 0 && !given.contains("list")) {
            sendToRunningCamera(given);
            return 0;
        }
        gst_init(nullptr, nullptr);
        if (!given.contains("list"))
            return run(given) ? 0 : 1;
        CameraFinder().list();
        return 0;
    } catch (const std::exception &error) {
        warn(error.what());
        return 1;
    }
}
