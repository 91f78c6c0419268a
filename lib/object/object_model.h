// SPDX-License-Identifier: MIT

#pragma once

#include <stop_token>
#include <vector>

#include "image/plane.h"

namespace mrf {

/// One question for the object model, SAM 2.1 (Ravi and others, 2024).
struct ObjectRequest {
    static constexpr size_t kMaxPrompts = 64;

    enum class Task : int32_t {
        Segment, // what the points and the mask mark, with no memory
        Seed,    // starts a subject's memory from the mask
        Track,   // finds a subject by its memory
    };
    enum class Label : int32_t { Background, Subject, TopLeft, BottomRight };

    struct Prompt {
        Point at; // in the picture's pixels
        Label label;
    };

    /// The part that is sent as it is.
    struct Header {
        Task task = Task::Segment;
        int32_t subject = 0;
        int32_t seed = 0;      // identifies what the subject's memory started from
        int32_t keepsLast = 0; // whether the subject's last answer joins its memory
        int32_t quantised = 0; // whether to use 8-bit weights
        int32_t threads = 1;
    };

    Header header;
    std::array<PlaneU8, 3> rgb; // square, with a side that is a multiple of 32
    std::vector<Prompt> prompts{};
    PlaneU8 mask{}; // of the picture's size, or empty
};

/// One of the model's masks.
struct ObjectMask {
    PlaneF logits;      // at a quarter of the picture's size
    float quality = 0;  // the IoU that the model expects of it
    float presence = 0; // the logit of the subject being in view at all
};

/// Runs the model. It is used by one thread at a time.
class ObjectModel {
public:
    virtual ~ObjectModel() = default;

    /// Gives the model's own choice of mask, and for Task::Segment then its three readings of the
    /// prompts. It gives none for Task::Seed, or if it has no memory of the seed. Throws
    /// std::runtime_error, with a message for the user.
    virtual std::vector<ObjectMask> run(const ObjectRequest &request,
                                        const std::stop_token &stop) = 0;
};

} // namespace mrf
