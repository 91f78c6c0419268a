// SPDX-License-Identifier: MIT

#include "propagate/pending_seeds.h"

#include "io/mask_reader.h"
#include "io/picture_file.h"
#include "propagate/mask_frame.h"
#include "property_text.h"

namespace mrf {
namespace {

SeedInput seedOf(LabelMask mask, std::string origin)
{
    return {.mask = std::move(mask.alpha),
            .labels = std::move(mask.labels),
            .maskOrigin = std::move(origin)};
}

/// Gives `subject` the seeds that name none, unless it has seeds of its own.
void nameUnnamed(SeedQueue &queue, int subject)
{
    if (std::ranges::count(queue.marks, subject, &SeedInput::subject) > 0)
        return;
    for (SeedInput &mark : queue.marks)
        mark.subject = mark.subject != 0 ? mark.subject : subject;
    for (Stroke &stroke : queue.strokes)
        stroke.number = stroke.number != 0 ? stroke.number : subject;
}

} // namespace

PendingSeeds::PendingSeeds(GstElement *element)
    : element_(element), maskFile_(element, "mask", std::bind_front(&PendingSeeds::readMask, this)),
      box_(element, "box", std::bind_front(&PendingSeeds::readBox, this),
           LoadedProperty::Kind::Text),
      points_(element, "points", std::bind_front(&PendingSeeds::readPoints, this, true),
              LoadedProperty::Kind::Text),
      backgroundPoints_(element, "background points",
                        std::bind_front(&PendingSeeds::readPoints, this, false),
                        LoadedProperty::Kind::Text),
      strokesFile_(element, "strokes", std::bind_front(&PendingSeeds::readStrokes, this))
{
}

/// Before the start, properties have no order. So a mask by signal replaces a mask file, which
/// replaces a box; and `seed-subject` also names the seeds that were set before it.
bool PendingSeeds::start()
{
    std::vector<SeedInput> signalled = take();
    const bool loaded = box_.start() && maskFile_.start() && points_.start() &&
                        backgroundPoints_.start() && strokesFile_.start();
    pending_.with([&](SeedQueue &pending) {
        for (SeedInput &input : signalled) {
            input.reset = false;
            pending.push(std::move(input));
        }
        nameUnnamed(pending, subject_);
    });
    return loaded;
}

void PendingSeeds::stop()
{
    maskFile_.stop();
    box_.stop();
    points_.stop();
    backgroundPoints_.stop();
    strokesFile_.stop();
}

void PendingSeeds::readMask(const std::string &path, int subject)
{
    add(seedOf(maskOfBitmap(readBitmap(path), wantsLabels_), '"' + path + '"'), subject);
}

void PendingSeeds::readBox(const std::string &text, int subject)
{
    add({.box = parseBox(text)}, subject);
}

void PendingSeeds::readPoints(bool onSubject, const std::string &text, int subject)
{
    SeedInput input;
    for (const Point point : parsePoints(text))
        input.strokes.push_back(Stroke::point(point, onSubject));
    add(std::move(input), subject);
}

void PendingSeeds::readStrokes(const std::string &path, int subject)
{
    PlaneU8 strokeMask = strokeMaskOf(readBitmap(path));
    if (strokeMask.empty())
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The image \"%s\" has no green or red strokes.", path.c_str()),
                            ("Paint pure green on the subject, and pure red on the background."));
    else
        add({.strokeMask = std::move(strokeMask)}, subject);
}

void PendingSeeds::setBox(const Box &box)
{
    add({.box = box}, subject_);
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
    add({.strokes = {stroke}}, subject_);
}

void PendingSeeds::addPoint(Point point, bool onSubject)
{
    if (std::abs(point.x) < kMaxPixel && std::abs(point.y) < kMaxPixel)
        add({.strokes = {Stroke::point(point, onSubject)}}, subject_);
    else
        GST_ELEMENT_WARNING(element_, RESOURCE, SETTINGS,
                            ("A point is ignored: its x and y must be numbers of pixels."),
                            (nullptr));
}

bool PendingSeeds::setMask(GstSample *sample)
{
    const int subject = subject_;
    try {
        if (!sample)
            throw BitmapError("there is no sample");
        add(seedOf(maskOfBuffer(gst_sample_get_buffer(sample), gst_sample_get_caps(sample),
                                MaskMode::Replace, wantsLabels_),
                   "given to set-mask"),
            subject);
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
    add({.reset = true}, 0);
}

std::vector<SeedInput> PendingSeeds::take()
{
    return pending_.with([](SeedQueue &pending) { return pending.take(); });
}

void PendingSeeds::add(SeedInput input, int subject)
{
    input.subject = subject;
    pending_.with([&](SeedQueue &pending) { pending.push(std::move(input)); });
}

} // namespace mrf
