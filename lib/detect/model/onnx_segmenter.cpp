// SPDX-License-Identifier: MIT

#include "detect/model/onnx_segmenter.h"

#include <algorithm>
#include <cstdlib>
#include <mutex>

#include <fcntl.h>
#include <unistd.h>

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
    // The file is opened here because a path such as /dev/fd/5 is not valid in the child. It stays
    // open, so that a restart loads the same model even if the file has been removed.
    explicit Runner(const std::string &path)
        : file_(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC))
    {
        start({});
    }

    PlaneU8 run(const Image3U8 &working, ModelInput scaling, const std::stop_token &stop)
    {
        const std::lock_guard lock(mutex_);
        if (stop.stop_requested())
            throw std::runtime_error(kCancelled);
        if (!child_)
            start(stop);
        PlaneU8 probability;
        exchange("run", stop, [&](const ModelChannel &channel) {
            channel.send(std::to_string(static_cast<int>(scaling)));
            for (const PlaneU8 &plane : working)
                channel.send(plane);
            expectSuccess(channel);
            probability = channel.receivePlane();
        });
        return probability;
    }

private:
    static constexpr const char *kCancelled = "it was cancelled";

    void start(const std::stop_token &stop)
    {
        lseek(file_.get(), 0, SEEK_SET);
        child_ = std::make_unique<ChildProcess>(
            std::vector<std::string>{moduleDirectory() / "mrfpropagate-model-runner",
                                     std::to_string(timeoutSeconds_)},
            file_);
        exchange("load", stop, expectSuccess);
    }

    static void expectSuccess(const ModelChannel &channel)
    {
        if (const std::string error = channel.receiveText(); !error.empty())
            throw std::runtime_error(error);
    }

    /// The child ends unless the steps succeed, since what it would send next is unknown.
    template <typename Steps>
    void exchange(const std::string &verb, const std::stop_token &stop, const Steps &steps)
    {
        std::unique_ptr<ChildProcess> child = std::move(child_);
        try {
            steps(ModelChannel(child->socket(), timeoutSeconds_, stop));
        } catch (const ModelChannel::Cancelled &) {
            throw std::runtime_error(kCancelled);
        } catch (const ModelChannel::TimedOut &) {
            throw std::runtime_error("OpenCV took more than " + std::to_string(timeoutSeconds_) +
                                     " s to " + verb + " the model");
        } catch (const ModelChannel::Broken &) {
            throw std::runtime_error("OpenCV crashed as it tried to " + verb + " the model (" +
                                     child->stop() + ")");
        }
        child_ = std::move(child);
    }

    std::mutex mutex_;
    int timeoutSeconds_ = timeoutSeconds();
    Descriptor file_;
    std::unique_ptr<ChildProcess> child_; // null after a failure
};

OnnxSegmenter::OnnxSegmenter(const std::string &path) : runner_(std::make_unique<Runner>(path)) {}

OnnxSegmenter::~OnnxSegmenter() = default;

PlaneU8 OnnxSegmenter::run(const Image3U8 &working, ModelInput scaling, const std::stop_token &stop)
{
    return runner_->run(working, scaling, stop);
}

} // namespace mrf
