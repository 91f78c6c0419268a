// SPDX-License-Identifier: MIT

// The child process of OnnxSegmenter. A request is the number of a ModelInput as a text, and three
// planes. Its answer is one plane.

#include <optional>

#include <unistd.h>

#include "detect/model/model_server.h"
#include "detect/model/network.h"

namespace mrf {
namespace {

void serve(const ModelServer &server)
{
    const ModelChannel &channel = server.channel();
    std::optional<Network> network;
    server.attempt([&] { network.emplace(STDIN_FILENO); });
    while (network) {
        const auto scaling = static_cast<ModelInput>(std::stoi(channel.receiveText()));
        Image3U8 working;
        for (PlaneU8 &plane : working)
            plane = channel.receivePlane();
        PlaneU8 probability;
        if (server.attempt([&] { probability = network->run(working, scaling); }))
            channel.send(probability);
    }
}

} // namespace
} // namespace mrf

int main(int argc, char **argv)
{
    return mrf::ModelServer::main({argv, argv + argc}, "OpenCV", mrf::serve);
}
