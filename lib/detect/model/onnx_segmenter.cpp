// SPDX-License-Identifier: MIT

#include "detect/model/onnx_segmenter.h"

#include <algorithm>
#include <cstdlib>
#include <mutex>

#include <fcntl.h>

#include "base/module_directory.h"
#include "detect/model/child_process.h"
#include "detect/model/model_channel.h"

namespace mrf {
namespace {

// For loading a model, and for each run.
constexpr int kDefaultTimeoutSeconds = 20;
constexpr long kMaxTimeoutSeconds = 86'400;

int timeoutSeconds()
{
    const char *text = std::getenv("MRF_MODEL_TIMEOUT");
    const long seconds = text ? std::strtol(text, nullptr, 10) : 0;
    return seconds > 0 ? std::min(seconds, kMaxTimeoutSeconds) : kDefaultTimeoutSeconds;
}

} // namespace

class OnnxSegmenter::Runner {
public:
    // The file is opened here because a path such as /dev/fd/5 is not valid in the child.
    explicit Runner(const std::string &path)
        : child_({moduleDirectory() / "mrfpropagate-model-runner", std::to_string(timeoutSeconds_)},
                 Descriptor(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)))
    {
        exchange("load", [&] { expectSuccess(); });
    }

    PlaneU8 run(const Image3U8 &working, ModelInput scaling)
    {
        const std::lock_guard lock(mutex_);
        PlaneU8 probability;
        if (inSync_)
            exchange("run", [&] {
                inSync_ = false;
                channel_.send(std::to_string(static_cast<int>(scaling)));
                for (const PlaneU8 &plane : working)
                    channel_.send(plane);
                expectSuccess();
                probability = channel_.receivePlane();
                inSync_ = true;
            });
        return probability;
    }

private:
    void expectSuccess()
    {
        if (const std::string error = channel_.receiveText(); !error.empty()) {
            inSync_ = true;
            throw std::runtime_error(error);
        }
    }

    template <typename Steps>
    void exchange(const std::string &verb, const Steps &steps)
    {
        try {
            steps();
        } catch (const ModelChannel::TimedOut &) {
            child_.stop();
            throw std::runtime_error("OpenCV took more than " + std::to_string(timeoutSeconds_) +
                                     " s to " + verb + " the model");
        } catch (const ModelChannel::Broken &) {
            throw std::runtime_error("OpenCV crashed as it tried to " + verb + " the model (" +
                                     child_.stop() + ")");
        }
    }

    std::mutex mutex_;
    int timeoutSeconds_ = timeoutSeconds();
    ChildProcess child_;
    ModelChannel channel_{child_.socket(), timeoutSeconds_};
    bool inSync_ = true; // no exchange was left unfinished
};

OnnxSegmenter::OnnxSegmenter(const std::string &path) : runner_(std::make_unique<Runner>(path)) {}

OnnxSegmenter::~OnnxSegmenter() = default;

PlaneU8 OnnxSegmenter::run(const Image3U8 &working, ModelInput scaling)
{
    return runner_->run(working, scaling);
}

} // namespace mrf
