// SPDX-License-Identifier: MIT

#pragma once

#include <optional>

#include "picture_file.h"
#include "seed.h"

namespace mrf {

/// What the application says about the subject, kept for the next frame. Masks are read on the
/// caller's thread, so that the stream is not held up. Any thread may call anything.
class SeedInbox {
public:
    struct Requests {
        bool reset = false; // comes before the seed
        std::optional<Seed> seed;
    };

    explicit SeedInbox(GstElement *element);

    PictureFile &file() { return file_; }
    bool setMask(GstSample *sample);
    void offer(Seed seed);
    void requestReset();

    Requests take();

private:
    GstElement *element_;
    PictureFile file_;
    Shared<Requests> requests_;
};

} // namespace mrf
