// SPDX-License-Identifier: MIT

#pragma once

#include <functional>
#include <future>
#include <optional>
#include <thread>

namespace mrf {

/// Runs one task at a time, on a thread of its own or on the caller's. Destroying it cancels the
/// task, and waits only until that notices.
template <typename Result>
class DetectionWorker {
public:
    using Task = std::function<Result(std::stop_token)>;

    bool isBusy() const { return result_.valid(); }

    /// These two need a worker that is not busy.
    void start(Task task) { thread_ = std::jthread(package(std::move(task))); }
    void runHere(Task task, const std::stop_token &stop) { package(std::move(task))(stop); }

    /// Asks the task to end, without waiting for it.
    void cancel() { thread_.request_stop(); }

    /// The task's result once it has ended. Throws what the task threw.
    std::optional<Result> poll()
    {
        if (!isBusy() || result_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
            return std::nullopt;
        return result_.get();
    }

private:
    std::packaged_task<Result(std::stop_token)> package(Task task)
    {
        std::packaged_task<Result(std::stop_token)> packaged(std::move(task));
        result_ = packaged.get_future();
        return packaged;
    }

    std::future<Result> result_;
    std::jthread thread_;
};

} // namespace mrf
