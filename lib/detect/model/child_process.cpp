// SPDX-License-Identifier: MIT

#include "detect/model/child_process.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace mrf {
namespace {

/// Duplicates a descriptor above those that the child is given, so that setting them up cannot
/// overwrite it even if the host has closed its standard streams.
Descriptor aboveStandard(const Descriptor &descriptor)
{
    return Descriptor(fcntl(descriptor.get(), F_DUPFD_CLOEXEC, ChildProcess::kSocket + 1));
}

/// A list that ends with a null pointer.
std::vector<char *> pointersTo(std::vector<std::string> &texts)
{
    std::vector<char *> pointers(texts.size() + 1);
    for (size_t i = 0; i < texts.size(); ++i)
        pointers[i] = texts[i].data();
    return pointers;
}

/// Returns an error number, or 0.
int spawn(pid_t &pid, char *const *arguments, char *const *environment, int input, int socket)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, socket, ChildProcess::kSocket);
    // The host's standard output may carry video.
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    // In its own session the child survives a Ctrl-C, after which the host may still drain.
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSID);

    const int error =
        posix_spawn(&pid, arguments[0], &actions, &attributes, arguments, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/// False if the status is lost, as when the host reaps all children or ignores SIGCHLD.
bool killAndWait(pid_t pid, int &status)
{
    // Check first, because the pid of a child that was already reaped may have been reused.
    pid_t ended = waitpid(pid, &status, WNOHANG);
    if (ended == 0) {
        kill(pid, SIGKILL);
        do
            ended = waitpid(pid, &status, 0);
        while (ended < 0 && errno == EINTR);
    }
    return ended == pid;
}

} // namespace

Descriptor::Descriptor(int descriptor) : descriptor_(descriptor)
{
    if (descriptor < 0)
        throw std::runtime_error(std::generic_category().message(errno));
}

Descriptor::~Descriptor()
{
    close(descriptor_);
}

ChildProcess::ChildProcess(std::vector<std::string> command, const Descriptor &input,
                           std::vector<std::string> settings)
{
    // The first of two entries with one name counts.
    for (char **entry = environ; entry && *entry; ++entry)
        settings.emplace_back(*entry);
    std::array ends{-1, -1};
    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
    const Descriptor ours(ends[0]);
    const Descriptor theirs(ends[1]);
    int error = spawn(pid_, pointersTo(command).data(), pointersTo(settings).data(),
                      aboveStandard(input).get(), aboveStandard(theirs).get());
    if (!error && (socket_ = fcntl(ours.get(), F_DUPFD_CLOEXEC, kSocket)) < 0) {
        error = errno;
        stop();
    }
    if (error)
        throw std::runtime_error("cannot start " + command[0] + ": " +
                                 std::generic_category().message(error));
}

ChildProcess::~ChildProcess()
{
    if (int status = 0; pid_ > 0)
        killAndWait(pid_, status);
    close(socket_);
}

std::string ChildProcess::stop()
{
    int status = 0;
    if (pid_ <= 0 || !killAndWait(std::exchange(pid_, 0), status))
        return "cause unknown";
    return WIFSIGNALED(status) ? strsignal(WTERMSIG(status))
                               : "exit status " + std::to_string(WEXITSTATUS(status));
}

} // namespace mrf
