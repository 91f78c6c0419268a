// SPDX-License-Identifier: MIT

#pragma once

#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#include "image/plane.h"

namespace mrf {

/// One end of the socket between a ModelProcess and its child.
///
/// The child sends a text when it has loaded the model. For each request it then sends a text and
/// an answer. A text of the child's that is not empty is an error message, and nothing follows it.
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

    /// Plain data, as it lies in memory.
    template <typename T>
    void sendRecords(const std::vector<T> &records) const
    {
        static_assert(std::is_trivially_copyable_v<T>);
        const size_t count = records.size();
        write(&count, sizeof count);
        write(records.data(), count * sizeof(T));
    }

    template <typename T>
    std::vector<T> receiveRecords(size_t fewest, size_t most) const
    {
        size_t count = 0;
        read(&count, sizeof count);
        if (count < fewest || count > most)
            throw Broken();
        std::vector<T> records(count);
        read(records.data(), count * sizeof(T));
        return records;
    }

private:
    void await(short event) const;
    void write(const void *bytes, size_t count) const;
    void read(void *bytes, size_t count) const;

    int socket_;
    int timeoutSeconds_;
    std::stop_token stop_;
};

} // namespace mrf
