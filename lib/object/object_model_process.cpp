// SPDX-License-Identifier: MIT

#include "object/object_model_process.h"

#include "object/object_channel.h"

namespace mrf {

// The runner divides the work among its own threads. OpenMP's would spin while they wait.
ObjectModelProcess::ObjectModelProcess(const std::string &path)
    : process_({"mrfpropagate-object-runner", "the runner", {"OMP_NUM_THREADS=1"}}, path)
{
}

std::vector<ObjectMask> ObjectModelProcess::run(const ObjectRequest &request,
                                                const std::stop_token &stop)
{
    std::vector<ObjectMask> masks;
    process_.run(
        [&](const ModelChannel &channel) { sendRequest(channel, request); },
        [&](const ModelChannel &channel) { masks = receiveMasks(channel, request.rgb[0].width()); },
        stop);
    return masks;
}

} // namespace mrf
