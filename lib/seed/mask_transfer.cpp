// SPDX-License-Identifier: MIT

#include "seed/mask_transfer.h"

#include "flow/flow_chain.h"
#include "flow/registration.h"
#include "image/thumbnail.h"
#include "seed/grabcut_initializer.h"

namespace mrf {
namespace {

/// Extends a mask that covers only the box `known` to the whole frame, by GrabCut.
PlaneU8 extendMask(const Image3U8 &working, const PlaneU8 &mask, const Box &known)
{
    const Size size = working[0].size();
    PlaneU8 extended = crop(mask, Box::of(size).moved(-known.left, -known.top));
    PlaneF strokes(size, 0);
    paste(greater(toFloats(mask), 127.0F) * 2.0F - 1.0F, known.left, known.top, strokes);
    // Only a subject that touches the edge of `known` can extend beyond it.
    const PlaneF guess = greater(toFloats(extended), 127.0F);
    std::optional<SeedPrior> seedPrior = priorFromProbability(guess, 0);
    if (!seedPrior || sum(guess) == dot(guess, strokes))
        return extended;
    seedPrior->labels = PlaneF(seedPrior->view.size, 0); // the guess only sets the ROI
    seedPrior->applyStrokes(strokes);
    extended = toBytes(GrabCutInitializer(working, std::move(*seedPrior)).subject() * 255.0F);
    paste(mask, known.left, known.top, extended);
    return extended;
}

} // namespace

PlaneU8 transferMask(const PlaneU8 &mask, const Image3U8 &from, const Image3U8 &to)
{
    const Size size = to[0].size();
    const std::optional<Registration> found = registerPictures(from[0], to[0]);
    // Registration fails on a picture with little contrast, and passes one that lacks the subject.
    if (!found || (found->quarterTurns == 0 && found->box == Box::of(size)))
        return Thumbnail(from).matches(Thumbnail(to), mask) ? mask : PlaneU8(size, 0);

    const Box known = found->box.within(Box::of(size));
    const auto inKnown = [&](const PlaneU8 &plane) { return crop(plane, known); };
    const auto moved = [&](const PlaneU8 &plane) {
        return inKnown(applyRegistration(plane, *found, size));
    };
    // Optical flow corrects the coarse registration's error, and one frame's motion.
    const Image3U8 before = eachChannel(from, moved);
    const Image3U8 after = eachChannel(to, inKnown);
    if (!Thumbnail(before).matches(Thumbnail(after), moved(mask)))
        return {size, 0};
    return extendMask(to, warpAlongFlow(moved(mask), std::array{&before, &after}), known);
}

} // namespace mrf
