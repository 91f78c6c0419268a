// SPDX-License-Identifier: MIT

#pragma once

#include <string>
#include <vector>

#include <sys/types.h>

namespace mrf {

/// Owns a file descriptor.
class Descriptor {
public:
    /// Takes the result of a system call, and throws std::runtime_error if that failed.
    explicit Descriptor(int descriptor);
    Descriptor(const Descriptor &) = delete;
    Descriptor &operator=(const Descriptor &) = delete;
    ~Descriptor();

    int get() const { return descriptor_; }

private:
    int descriptor_;
};

/// A child process that runs until this object is destroyed. A threaded host may start one.
class ChildProcess {
public:
    /// Where the child finds its end of the socket.
    static constexpr int kSocket = 3;

    /// `input` becomes its standard input, and `settings`, as NAME=VALUE, override its environment.
    /// Throws std::runtime_error if it cannot be started.
    ChildProcess(std::vector<std::string> command, const Descriptor &input,
                 std::vector<std::string> settings = {});
    ChildProcess(const ChildProcess &) = delete;
    ChildProcess &operator=(const ChildProcess &) = delete;
    ~ChildProcess();

    int socket() const { return socket_; }

    /// Kills the child if it is still running, and describes how it ended.
    std::string stop();

private:
    pid_t pid_ = 0;
    int socket_ = -1;
};

} // namespace mrf
