// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include "detect/model/child_process.h"
#include "detect/model/model_channel.h"

namespace mrf {

/// A child process that has loaded a model, and is started again after a failure. Errors are thrown
/// as std::runtime_error, with a message for the user. Calls from several threads take turns.
class ModelProcess {
public:
    struct Program {
        std::string file;   // beside the plugin
        std::string engine; // what messages call it
        std::vector<std::string> environment{};
    };

    ModelProcess(Program program, const std::string &modelPath);

    /// Sends a request, and receives its answer unless the child reports an error. If the child
    /// dies, hangs or is cancelled by `stop`, this throws, and the next call starts another.
    using Step = std::function<void(const ModelChannel &)>;
    void run(const Step &send, const Step &receive, const std::stop_token &stop);

private:
    void start(const std::stop_token &stop);
    void exchange(const std::string &verb, const std::stop_token &stop, const Step &steps);

    Program program_;
    int timeoutSeconds_;
    Descriptor file_;
    std::mutex mutex_;
    std::unique_ptr<ChildProcess> child_; // null after a failure
};

} // namespace mrf
