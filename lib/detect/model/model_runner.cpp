// SPDX-License-Identifier: MIT

// The child process of OnnxSegmenter. It reads the model from its standard input, takes the time
// limit in seconds as its argument, and answers on a ModelChannel until that closes.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <optional>

#include <sys/resource.h>
#include <unistd.h>

#include "detect/model/child_process.h"
#include "detect/model/model_channel.h"
#include "detect/model/network.h"

namespace mrf {
namespace {

void limitResources()
{
    // Close inherited descriptors, so that a camera is released when the host closes it.
    closefrom(ChildProcess::kSocket + 1);

    const rlimit noCore{0, 0};
    setrlimit(RLIMIT_CORE, &noCore);

    // A small model can request any amount of memory. If a container has less than this limit, the
    // OOM score makes the kernel kill this process and not the host.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) // shadow memory would count
    rlimit data{};
    getrlimit(RLIMIT_DATA, &data);
    const rlim_t half = static_cast<rlim_t>(sysconf(_SC_PHYS_PAGES)) / 2 * sysconf(_SC_PAGESIZE);
    data.rlim_cur = std::min(data.rlim_cur, half);
    setrlimit(RLIMIT_DATA, &data);
#endif
    std::ofstream("/proc/self/oom_score_adj") << 1000;
}

/// Returns the error message, or an empty string on success.
template <typename Work>
std::string attempt(int timeoutSeconds, const Work &work)
{
    // The host enforces the limit. This ends a hang that outlives the host.
    alarm(2 * timeoutSeconds + 1);
    std::string message;
    try {
        work();
    } catch (const std::bad_alloc &) {
        message = "it needs too much memory";
    } catch (const std::runtime_error &error) {
        message = error.what();
    } catch (const std::exception &error) {
        message = std::string("OpenCV failed on it: ") + error.what();
    }
    alarm(0);
    return message;
}

void serve(int timeoutSeconds)
{
    const ModelChannel channel(ChildProcess::kSocket, 0);
    BufferPool pool;
    const BufferPool::Scope scope(pool);
    std::optional<Network> network;
    channel.send(attempt(timeoutSeconds, [&] { network.emplace(STDIN_FILENO); }));
    while (network) {
        const auto scaling = static_cast<ModelInput>(std::stoi(channel.receiveText()));
        Image3U8 working;
        for (PlaneU8 &plane : working)
            plane = channel.receivePlane();
        PlaneU8 probability;
        const std::string message =
            attempt(timeoutSeconds, [&] { probability = network->run(working, scaling); });
        channel.send(message);
        if (message.empty())
            channel.send(probability);
    }
}

} // namespace
} // namespace mrf

int main(int argc, char **argv)
{
    if (argc != 2) {
        std::fputs("The mrfpropagate plugin starts this program to run a model.\n", stderr);
        return 2;
    }
    try {
        mrf::limitResources();
        mrf::serve(std::atoi(argv[1]));
    } catch (const mrf::ModelChannel::Broken &) {
        return 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s: %s\n", argv[0], error.what());
    }
    return 1;
}
