// SPDX-License-Identifier: MIT

#include "pipewire_readers.h"

#include <array>
#include <csignal>
#include <utility>

#include <sys/prctl.h>

namespace mrf::tools::camera {

PipeWireReaders::Child::Child(std::vector<const char *> command)
{
    command.push_back(nullptr);
    const Owned<GSubprocessLauncher> launcher(
        g_subprocess_launcher_new(static_cast<GSubprocessFlags>(
            G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE)));
    g_subprocess_launcher_set_child_setup(
        launcher.get(), [](gpointer) { prctl(PR_SET_PDEATHSIG, SIGKILL); }, nullptr, nullptr);
    process_.reset(g_subprocess_launcher_spawnv(launcher.get(), command.data(), nullptr));
}

PipeWireReaders::Child::~Child()
{
    if (process_)
        g_subprocess_force_exit(process_.get());
}

bool PipeWireReaders::Child::read()
{
    if (!process_)
        return false;
    auto *pipe = G_POLLABLE_INPUT_STREAM(g_subprocess_get_stdout_pipe(process_.get()));
    std::array<char, 4096> bytes{};
    while (g_pollable_input_stream_is_readable(pipe)) {
        const gssize count = g_pollable_input_stream_read_nonblocking(
            pipe, bytes.data(), bytes.size(), nullptr, nullptr);
        if (count <= 0)
            return false;
        output.append(bytes.data(), count);
    }
    return true;
}

PipeWireReaders::PipeWireReaders(std::string node) : node_(std::move(node)) {}

void PipeWireReaders::update()
{
    if (!monitor_ && now() >= restartAt_) {
        // Older versions do not flush their lines by themselves.
        monitor_ = std::make_unique<Child>(
            std::vector{"stdbuf", "-oL", "pw-link", "--monitor", "--links"});
        changed_ = true;
    }
    if (!monitor_)
        return;
    if (!monitor_->read()) {
        monitor_ = nullptr;
        listing_ = nullptr;
        restartAt_ = now() + 5 * GST_SECOND;
        any_ = true;
        return;
    }
    changed_ |= !std::exchange(monitor_->output, {}).empty();
    // A listing has the same form in every version, which the monitor's lines have not.
    if (listing_ && !listing_->read()) {
        any_ = ("\n" + listing_->output).find("\n" + node_ + ":") != std::string::npos;
        listing_ = nullptr;
    }
    if (!listing_ && std::exchange(changed_, false))
        listing_ = std::make_unique<Child>(std::vector{"pw-link", "--links"});
}

} // namespace mrf::tools::camera
