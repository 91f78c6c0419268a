// SPDX-License-Identifier: MIT

#pragma once

#include <memory>

#include "object/object_model.h"
#include "object/object_picture.h"

namespace mrf {

/// What the user has marked on one frame, in working pixels.
struct ObjectPrompt {
    struct Click {
        Point at;
        bool onSubject;
    };

    Box box{};
    std::vector<Click> clicks{};
    PlaneF before{}; // the labels that the clicks correct; empty if they start a subject

    /// Whether it says what a subject is, or what is wrong with one.
    bool isUsable() const
    {
        return !box.empty() || (!before.empty() && !clicks.empty()) ||
               std::ranges::any_of(clicks, &Click::onSubject);
    }
};

/// The frame that the model's memory of a subject starts from.
struct ObjectSeed {
    int subject;
    int id; // never used for another seed
    std::shared_ptr<const ObjectPicture> picture;
    PlaneU8 mask; // of the working frame
};

/// The model's runs for each purpose: what it is shown, and which of its masks is taken. Results
/// cover the working frame. They throw what the model throws.
class ObjectQueries {
public:
    struct Quality {
        int promptSide;
        int trackingSide;
    };

    ObjectQueries(std::shared_ptr<ObjectModel> model, Quality quality, int threads,
                  std::stop_token stop)
        : model_(std::move(model)), quality_(quality), threads_(threads), stop_(std::move(stop))
    {
    }

    /// The part of the working frame to show it, for a subject in this box, whose longer side is
    /// usually `extent`.
    static Box cropAround(const Box &subject, Size working, float extent = 0);

    /// The subject's labels, as 0 or 1.
    PlaneF segment(const ObjectPicture &picture, const ObjectPrompt &prompt) const;

    /// The mean logits of several readings of a box, from -4 to 4.
    PlaneF voteOnBox(const ObjectPicture &picture, const Box &box) const;

    /// Looks for a subject within `part`. `keepsLast` is whether its last answer is to be
    /// remembered.
    ObjectMask track(const ObjectPicture &picture, const Box &part, const ObjectSeed &seed,
                     bool keepsLast) const;

private:
    ObjectRequest requestFor(ObjectRequest::Task task, const ObjectPicture &picture,
                             const Box &part) const;
    std::vector<ObjectMask> ask(const ObjectPicture &picture, const Box &part,
                                const ObjectPrompt &prompt) const;
    PlaneF segmentClicks(const ObjectPicture &picture, ObjectPrompt prompt) const;
    PlaneF correct(const ObjectPicture &picture, ObjectPrompt prompt) const;

    std::shared_ptr<ObjectModel> model_;
    Quality quality_;
    int threads_;
    std::stop_token stop_;
};

} // namespace mrf
