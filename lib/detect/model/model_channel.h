// SPDX-License-Identifier: MIT

#pragma once

#include <stdexcept>
#include <stop_token>
#include <string>

#include "image/plane.h"

namespace mrf {

/// One end of the socket between OnnxSegmenter and its child process.
///
/// The child sends a text when it has loaded the model. Then, for each request (the number of a
/// ModelInput as a text, and three planes), it sends a text and a plane. A text of the child's that
/// is not empty is an error message, and no plane follows it.
class ModelChannel {
public:
    /// The other end has closed the socket or sent invalid data.
    struct Broken : std::exception {};
    struct TimedOut : Broken {};
    struct Cancelled : Broken {};

    /// No wait lasts longer than `timeoutSeconds`, unless that is 0, or much beyond `stop`.
    ModelChannel(int socket, int timeoutSeconds, std::stop_token stop = {})
        : socket_(socket), timeoutSeconds_(timeoutSeconds), stop_(std::move(stop))
    {
    }

    void send(const std::string &text) const;
    void send(const PlaneU8 &plane) const;
    std::string receiveText() const;
    PlaneU8 receivePlane() const;

private:
    void await(short event) const;
    void write(const void *bytes, size_t count) const;
    void read(void *bytes, size_t count) const;

    int socket_;
    int timeoutSeconds_;
    std::stop_token stop_;
};

} // namespace mrf
