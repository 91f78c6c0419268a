// SPDX-License-Identifier: MIT

#include "cut/webm_encoder.h"

#include <array>
#include <cstring>

#include <fcntl.h>
#include <unistd.h>

#include "cut/progress.h"

namespace mrf::tools::cut {
namespace {

/// Takes over `input`, if it is not -1.
Owned<GSubprocess> start(std::vector<const char *> arguments, GSubprocessFlags flags,
                         int input = -1)
{
    arguments.push_back(nullptr);
    const Owned<GSubprocessLauncher> launcher(g_subprocess_launcher_new(flags));
    if (input >= 0)
        g_subprocess_launcher_take_stdin_fd(launcher.get(), input);
    Owned<GSubprocess> process(
        g_subprocess_launcher_spawnv(launcher.get(), arguments.data(), nullptr));
    if (!process)
        throw Failure("A .webm file needs FFmpeg, which is not installed. Install ffmpeg, or write "
                      ".mov or .mkv.");
    return process;
}

} // namespace

void WebmEncoder::check()
{
    const Owned<GSubprocess> process =
        start({"ffmpeg", "-v", "quiet", "-encoders"}, G_SUBPROCESS_FLAGS_STDOUT_PIPE);
    char *list = nullptr;
    g_subprocess_communicate_utf8(process.get(), nullptr, nullptr, &list, nullptr, nullptr);
    const Owned<char> owner(list);
    if (!list || !std::strstr(list, " libvpx-vp9 ") || !std::strstr(list, " libopus "))
        throw Failure("A .webm file needs an FFmpeg that has libvpx-vp9 and libopus.");
}

WebmEncoder::WebmEncoder(const GstVideoInfo &info, const std::filesystem::path &output)
{
    std::array<int, 2> ends{-1, -1};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        throw Failure(std::string("FFmpeg cannot be started: ") + g_strerror(errno) + ".");
    input_.emplace(ends[1]);
    const bool deep = GST_VIDEO_INFO_COMP_DEPTH(&info, 0) > 8;
    // VP9 has alpha only in 8 bits.
    const char *format =
        GST_VIDEO_INFO_HAS_ALPHA(&info) ? "yuva420p" : (deep ? "yuv420p10le" : "yuv420p");
    const std::string target = "file:" + output.string();
    // clang-format off
    process_ = start({"ffmpeg", "-v", "error", "-nostdin", "-copyts", "-f", "matroska", "-i", "pipe:0",
                      "-map", "0", "-fps_mode", "passthrough", "-enc_time_base:v", "1/1000",
                      "-c:v", "libvpx-vp9", "-pix_fmt", format, "-crf", "20", "-b:v", "0",
                      "-cpu-used", "4", "-row-mt", "1", "-lag-in-frames", "8",
                      "-c:a", "libopus", "-af", "aformat=channel_layouts=7.1|5.1|stereo|mono",
                      "-f", "webm", target.c_str()},
                     G_SUBPROCESS_FLAGS_NONE, ends[0]);
    // clang-format on
}

void WebmEncoder::finish()
{
    input_.reset();
    // It has no identifier once it has ended.
    for (; g_subprocess_get_identifier(process_.get()); checkNotCancelled())
        g_usleep(G_USEC_PER_SEC / 50);
    if (!g_subprocess_wait_check(process_.get(), nullptr, nullptr))
        throw Failure("FFmpeg could not write the .webm file.");
}

void WebmEncoder::kill() const
{
    g_subprocess_force_exit(process_.get());
    g_subprocess_wait(process_.get(), nullptr, nullptr);
}

} // namespace mrf::tools::cut
