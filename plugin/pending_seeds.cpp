// SPDX-License-Identifier: MIT

#include "pending_seeds.h"

#include <sstream>

#include "io/mask_reader.h"
#include "mask_frame.h"

namespace mrf {
namespace {

// Far larger than any frame, and small enough not to overflow.
constexpr int kMaxPixel = 1'000'000;
// Strokes accumulate while no frames flow. This allows for minutes of dragging.
constexpr size_t kMaxStrokes = 10'000;

Box parseBox(const std::string &text)
{
    std::istringstream in(text);
    in.imbue(std::locale::classic());
    std::array<int, 4> numbers{};
    bool valid = true;
    for (int &number : numbers) {
        char comma = ',';
        if (&number != numbers.data())
            in >> comma;
        valid = valid && in >> number && comma == ',' && number > -kMaxPixel && number < kMaxPixel;
    }
    const auto [x, y, width, height] = numbers;
    if (char more = 0; !valid || in >> more)
        throw std::invalid_argument("it must be x,y,width,height in whole pixels");
    if (width < 1 || height < 1)
        throw std::invalid_argument("its width and height must be positive");
    return {x, y, x + width, y + height};
}

} // namespace

PendingSeeds::PendingSeeds(GstElement *element)
    : element_(element), maskFile_(element, "mask", std::bind_front(&PendingSeeds::readMask, this)),
      box_(element, "box", std::bind_front(&PendingSeeds::readBox, this)),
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
    SeedInput input{.mask = maskOf(readBitmap(path)), .maskOrigin = '"' + path + '"'};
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
        add({.mask = maskOfBuffer(gst_sample_get_buffer(sample), gst_sample_get_caps(sample)),
             .maskOrigin = "given to set-mask"});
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
