// SPDX-License-Identifier: MIT

#include "detect/model/model_server.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>

#include <sys/resource.h>
#include <unistd.h>

#include "detect/model/child_process.h"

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

} // namespace

ModelServer::ModelServer(const char *engine, int timeoutSeconds)
    : channel_(ChildProcess::kSocket, 0), engine_(engine), timeoutSeconds_(timeoutSeconds)
{
}

int ModelServer::main(std::span<char *> arguments, const char *engine,
                      const std::function<void(const ModelServer &)> &serve)
{
    if (arguments.size() != 2) {
        std::fputs("The mrfpropagate plugin starts this program to run a model.\n", stderr);
        return 2;
    }
    try {
        limitResources();
        BufferPool pool;
        const BufferPool::Scope scope(pool);
        serve(ModelServer(engine, std::atoi(arguments[1])));
    } catch (const ModelChannel::Broken &) {
        return 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s: %s\n", arguments[0], error.what());
    }
    return 1;
}

bool ModelServer::attempt(const std::function<void()> &work) const
{
    // The host enforces the limit. This ends a hang that outlives the host.
    alarm(2 * timeoutSeconds_ + 1);
    std::string message;
    try {
        work();
    } catch (const std::bad_alloc &) {
        message = "it needs too much memory";
    } catch (const std::runtime_error &error) {
        message = error.what();
    } catch (const std::exception &error) {
        message = std::string(engine_) + " failed on it: " + error.what();
    }
    alarm(0);
    channel_.send(message);
    return message.empty();
}

} // namespace mrf
