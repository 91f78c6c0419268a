// SPDX-License-Identifier: MIT

#pragma once

#include "arguments.h"
#include "common/pipeline.h"

namespace mrf::tools::camera {

/// Takes options from the session bus, on the main loop. Only the first camera of a session does.
/// Without a bus, this does nothing.
class RemoteControl {
public:
    /// The message of what `apply` throws goes back to the sender.
    explicit RemoteControl(std::function<void(const Values &)> apply);
    RemoteControl(const RemoteControl &) = delete;
    RemoteControl &operator=(const RemoteControl &) = delete;
    ~RemoteControl() = default;

    bool isAnotherRunning() const;

private:
    void activate(GSimpleAction *action, GVariant *options) const;

    std::function<void(const Values &)> apply_;
    Owned<GApplication> application_;
};

/// Returns once the running camera has applied them. Throws Failure if it has not.
void sendToRunningCamera(const Values &values);

} // namespace mrf::tools::camera
