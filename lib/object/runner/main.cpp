// SPDX-License-Identifier: MIT

// The child process of ObjectModelProcess.

#include <sys/resource.h>
#include <unistd.h>

#include "detect/model/model_server.h"
#include "object/object_channel.h"
#include "object/sam/video_segmenter.h"

namespace mrf {
namespace {

// A live stream's frames must not wait for a core that the model is using.
constexpr int kNiceness = 5;

void serve(const ModelServer &server)
{
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + kNiceness);
    std::optional<sam::VideoSegmenter> model;
    server.attempt([&] { model.emplace(sam::Weights(SafetensorsFile(STDIN_FILENO))); });
    ThreadPool threads;
    while (model) {
        const ObjectRequest request = receiveRequest(server.channel());
        threads.resize(request.header.threads);
        std::vector<ObjectMask> masks;
        if (server.attempt([&] {
                const ThreadPool::Scope scope(threads);
                masks = model->run(request);
            }))
            sendMasks(server.channel(), masks);
    }
}

} // namespace
} // namespace mrf

int main(int argc, char **argv)
{
    return mrf::ModelServer::main({argv, argv + argc}, "oneDNN", mrf::serve);
}
