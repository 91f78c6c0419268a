// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "seed.h"
#include "support.h"

namespace mrf {

/// What the application says about the subject, kept for the next frame. Masks are read on the
/// caller's thread, so that the stream is not held up. Any thread may call anything.
class SeedInbox {
public:
    struct Requests {
        bool reset = false; // comes before the seed
        std::optional<Seed> seed;
    };

    explicit SeedInbox(GstElement *element) : element_(element) {}

    std::string location() const;
    void setLocation(const char *path);
    bool setMask(GstSample *sample);
    void offer(Seed seed);
    void requestReset();

    /// Reads the file at `location`. Posts an error and returns false if that fails.
    bool start();
    void stop();

    Requests take();

private:
    struct File {
        std::string path;
        bool started = false;
    };

    GstElement *element_;
    Shared<File> file_;
    Shared<Requests> requests_;
};

} // namespace mrf
