// SPDX-License-Identifier: MIT

#pragma once

#include "adaptive/trail.h"
#include "cues/class_model.h"

namespace mrf {

/// Holds the scene, the one before it and the empty room, and shows any part of them.
class Viewer {
public:
    /// A window at its coarse and its fine scale.
    using Sights = std::pair<Observation, Sight>;

    /// Starts from a scene in which `subject` hides the room.
    void seed(const BytePicture &scene, const Field &subject);

    /// Moves on to a scene that is `seconds` later, and fits the room to it.
    void advance(const BytePicture &scene, const Trail &trail, float seconds);

    Size size() const { return scene_[0].size(); }
    bool knowsRoom() const { return plate_.usable(); }

    Picture picture(const Viewport &view) const;
    Sight look(const Viewport &view) const;

    /// Follows a trail from the last scene into a window of this one.
    Sights follow(const Trail &trail, const Window &window);

    /// The same for a trail that was found in this scene.
    Sights pickUp(const Trail &trail, const Window &window) const;

    /// Learns about so many pixels of the room, where they are clear of the trail.
    void learnRoom(const Trail &trail, const ClassModel &colours, int pixels);

private:
    Sight sightOf(const Viewport &view, Picture picture, Plate::Patch behind) const;
    Bins coloursOf(const Picture &picture) const;
    Sights compare(const BytePicture &earlier, const ColourMatrix &earlierLight, const Trail &trail,
                   const Window &window) const;

    BytePicture scene_;
    BytePicture lastScene_;
    ColourMatrix lastLight_ = kSameColours;
    float seconds_ = 0; // between the two
    Plate plate_;
};

} // namespace mrf
