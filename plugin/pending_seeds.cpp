// SPDX-License-Identifier: MIT

#include "pending_seeds.h"

#include <sstream>

#include "io/mask_reader.h"
#include "io/stroke_reader.h"
#include "mask_frame.h"

namespace mrf {
namespace {

// Far beyond any frame, and far from overflow.
constexpr int kFarthest = 1'000'000;
// Strokes pile up while no frames flow; these are minutes of dragging.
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
        valid = valid && in >> number && comma == ',' && number > -kFarthest && number < kFarthest;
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
        // At start neither came later, and a mask is the more exact.
        if (!atStart || pending.mask.empty())
            pending.add({.box = box});
    });
}

void PendingSeeds::readStrokes(const std::string &path)
{
    PlaneU8 strokeMask = strokeMaskOf(readBitmap(path));
    if (strokeMask.empty())
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The picture \"%s\" has no green or red strokes.", path.c_str()),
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
    const auto near = [](float value) { return std::abs(value) < kFarthest; };
    if (!std::ranges::all_of(
            std::array{stroke.from.x, stroke.from.y, stroke.to.x, stroke.to.y, stroke.radius},
            near) ||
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
                            ("Tracking goes on as before."));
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
