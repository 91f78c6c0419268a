// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <span>

#include "detect/model/model_channel.h"

namespace mrf {

/// The child's side of a ModelProcess. It reads the model from its standard input.
class ModelServer {
public:
    /// A runner's whole `main`. The one argument is the time limit in seconds. `serve` goes on
    /// until the channel closes.
    static int main(std::span<char *> arguments, const char *engine,
                    const std::function<void(const ModelServer &)> &serve);

    const ModelChannel &channel() const { return channel_; }

    /// Does the work, and sends its error message or an empty one. Returns whether it succeeded.
    bool attempt(const std::function<void()> &work) const;

private:
    ModelServer(const char *engine, int timeoutSeconds);

    ModelChannel channel_;
    const char *engine_;
    int timeoutSeconds_;
};

} // namespace mrf
