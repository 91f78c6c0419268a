// SPDX-License-Identifier: MIT

#pragma once

#include <optional>
#include <string>

#include "frame.h"

namespace mrf::bench {

/// A playing pipeline whose frames are pulled one by one. Its errors are thrown and its warnings
/// printed.
class Pipeline {
public:
    /// `launch` is in gst-launch's syntax, and gets a sink added. `name` goes into messages.
    Pipeline(const std::string &launch, std::string name);

    /// Gives a frame to the appsrc called "source", as the one after the last.
    void push(const Frame &frame) { push(frame, frame.seconds()); }
    void push(const Frame &frame, double seconds);

    /// Gives the appsrc called "masks" a mask for the next frame, with none to follow for
    /// `seconds`.
    void pushMask(const PlaneU8 &mask, double seconds);

    /// Nothing once the stream has ended.
    std::optional<Frame> pull();

    /// For a pipeline from an appsrc that answers each frame with one.
    Frame pullAnswer();
    Frame process(const Frame &frame);

private:
    void readMessages();

    std::string name_;
    std::shared_ptr<GstElement> pipeline_;
    GstClockTime position_ = 0;
};

/// The start of a launch line that takes pushed frames.
inline const std::string kPushedFrames = "appsrc name=source format=time ! ";

/// Makes any text one value in a launch line.
std::string launchValue(const std::string &text);

} // namespace mrf::bench
