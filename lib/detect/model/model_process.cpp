// SPDX-License-Identifier: MIT

#include "detect/model/model_process.h"

#include <algorithm>
#include <cstdlib>

#include <fcntl.h>
#include <unistd.h>

#include "base/module_directory.h"

namespace mrf {
namespace {

// For loading a model, and for each run.
constexpr int kDefaultTimeoutSeconds = 20;
constexpr long kMaxTimeoutSeconds = 86'400;

constexpr const char *kCancelled = "it was cancelled";

int timeoutSeconds()
{
    const char *text = std::getenv("MRF_MODEL_TIMEOUT");
    const long seconds = text ? std::strtol(text, nullptr, 10) : 0;
    return seconds > 0 ? std::min(seconds, kMaxTimeoutSeconds) : kDefaultTimeoutSeconds;
}

void expectSuccess(const ModelChannel &channel)
{
    if (const std::string error = channel.receiveText(); !error.empty())
        throw std::runtime_error(error);
}

} // namespace

// The file is opened here because a path such as /dev/fd/5 is not valid in the child. It stays
// open, so that a restart loads the same model even if the file has been removed.
ModelProcess::ModelProcess(Program program, const std::string &modelPath)
    : program_(std::move(program)), timeoutSeconds_(timeoutSeconds()),
      file_(open(modelPath.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC))
{
    start({});
}

void ModelProcess::run(const Step &send, const Step &receive, const std::stop_token &stop)
{
    const std::lock_guard lock(mutex_);
    if (stop.stop_requested())
        throw std::runtime_error(kCancelled);
    if (!child_)
        start(stop);
    exchange("run", stop, [&](const ModelChannel &channel) {
        send(channel);
        expectSuccess(channel);
        receive(channel);
    });
}

void ModelProcess::start(const std::stop_token &stop)
{
    lseek(file_.get(), 0, SEEK_SET);
    child_ =
        std::make_unique<ChildProcess>(std::vector<std::string>{moduleDirectory() / program_.file,
                                                                std::to_string(timeoutSeconds_)},
                                       file_, program_.environment);
    exchange("load", stop, expectSuccess);
}

/// The child ends unless the steps succeed, since what it would send next is unknown.
void ModelProcess::exchange(const std::string &verb, const std::stop_token &stop, const Step &steps)
{
    std::unique_ptr<ChildProcess> child = std::move(child_);
    try {
        steps(ModelChannel(child->socket(), timeoutSeconds_, stop));
    } catch (const ModelChannel::Cancelled &) {
        throw std::runtime_error(kCancelled);
    } catch (const ModelChannel::TimedOut &) {
        throw std::runtime_error(program_.engine + " took more than " +
                                 std::to_string(timeoutSeconds_) + " s to " + verb + " the model");
    } catch (const ModelChannel::Broken &) {
        throw std::runtime_error(program_.engine + " crashed as it tried to " + verb +
                                 " the model (" + child->stop() + ")");
    }
    child_ = std::move(child);
}

} // namespace mrf
