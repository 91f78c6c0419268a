// SPDX-License-Identifier: MIT

#include "propagate/pending_seeds.h"

#include "io/mask_reader.h"
#include "io/picture_file.h"
#include "propagate/mask_frame.h"
#include "property_text.h"

namespace mrf {
namespace {

// Strokes accumulate while no frames flow. This allows for minutes of dragging.
constexpr size_t kMaxStrokes = 10'000;

SeedInput seedOf(LabelMask mask, std::string origin)
{
    return {.mask = std::move(mask.alpha),
            .labels = std::move(mask.labels),
            .maskOrigin = std::move(origin)};
}

} // namespace

PendingSeeds::PendingSeeds(GstElement *element)
    : element_(element), maskFile_(element, "mask", std::bind_front(&PendingSeeds::readMask, this)),
      box_(element, "box", std::bind_front(&PendingSeeds::readBox, this),
           LoadedProperty::Kind::Text),
      strokesFile_(element, "strokes", [this](const std::string &path, bool) { readStrokes(path); })
{
}

void PendingSeeds::stop()
{
    maskFile_.stop();
    box_.stop();
    strokesFile_.stop();
}

void PendingSeeds::readMask(const std::string &path, bool atStart)
{
    SeedInput input = seedOf(maskOfBitmap(readBitmap(path), wantsLabels_), '"' + path + '"');
    pending_.with([&](SeedInput &pending) {
        // A mask that was set by signal before the start takes precedence.
        if (!atStart || pending.mask.empty())
            pending.add(std::move(input));
    });
}

void PendingSeeds::readBox(const std::string &text, bool atStart)
{
    const Box box = parseBox(text);
    pending_.with([&](SeedInput &pending) {
        // At start the properties have no order, so the more exact mask takes precedence.
        if (!atStart || pending.mask.empty())
            pending.add({.box = box});
    });
}

void PendingSeeds::readStrokes(const std::string &path)
{
    PlaneU8 strokeMask = strokeMaskOf(readBitmap(path));
    if (strokeMask.empty())
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The image \"%s\" has no green or red strokes.", path.c_str()),
                            ("Paint pure green on the subject, and pure red on the background."));
    else
        add({.strokeMask = std::move(strokeMask)});
}

void PendingSeeds::setBox(const Box &box)
{
    add({.box = box});
}

void PendingSeeds::addStroke(const Stroke &stroke)
{
    const auto inRange = [](float value) { return std::abs(value) < kMaxPixel; };
    if (!std::ranges::all_of(
            std::array{stroke.from.x, stroke.from.y, stroke.to.x, stroke.to.y, stroke.radius},
            inRange) ||
        stroke.radius < 0) {
        GST_ELEMENT_WARNING(element_, RESOURCE, SETTINGS,
                            ("A stroke is ignored: its ends and radius must be numbers of pixels."),
                            (nullptr));
        return;
    }
    pending_.with([&](SeedInput &pending) {
        if (pending.strokes.size() < kMaxStrokes)
            pending.strokes.push_back(stroke);
    });
}

bool PendingSeeds::setMask(GstSample *sample)
{
    try {
        if (!sample)
            throw BitmapError("there is no sample");
        add(seedOf(maskOfBuffer(gst_sample_get_buffer(sample), gst_sample_get_caps(sample),
                                MaskMode::Replace, wantsLabels_),
                   "given to set-mask"));
        return true;
    } catch (const std::exception &error) {
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("Could not read the mask given to set-mask: %s.", error.what()),
                            ("Tracking continues as before."));
        return false;
    }
}

void PendingSeeds::requestReset()
{
    add({.reset = true});
}

SeedInput PendingSeeds::take()
{
    return pending_.with([](SeedInput &pending) { return std::exchange(pending, {}); });
}

void PendingSeeds::add(SeedInput input)
{
    pending_.with([&](SeedInput &pending) { pending.add(std::move(input)); });
}

} // namespace mrf
