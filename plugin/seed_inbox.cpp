// SPDX-License-Identifier: MIT

#include "seed_inbox.h"

#include <sstream>

#include "mask_frame.h"
#include "seed/mask.h"
#include "seed/strokes.h"

namespace mrf {
namespace {

// Far beyond any frame, and far from overflow.
constexpr int kFarthest = 1'000'000;
// Strokes pile up while no frames flow; these are minutes of dragging.
constexpr size_t kMostStrokes = 10'000;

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

SeedInbox::SeedInbox(GstElement *element)
    : element_(element), maskFile_(element, "mask", std::bind_front(&SeedInbox::readMask, this)),
      box_(element, "box", std::bind_front(&SeedInbox::readBox, this)),
      strokesFile_(element, "strokes", [this](const std::string &path, bool) { readStrokes(path); })
{
}

void SeedInbox::stop()
{
    maskFile_.stop();
    box_.stop();
    strokesFile_.stop();
}

void SeedInbox::readMask(const std::string &path, bool atStart)
{
    Seed seed{maskOf(readBitmap(path)), '"' + path + '"'};
    requests_.with([&](Requests &requests) {
        // A mask that was set by signal before the start is the more deliberate.
        if (!atStart || !requests.seed)
            requests.seed = std::move(seed);
    });
}

void SeedInbox::readBox(const std::string &text, bool atStart)
{
    const Box box = parseBox(text);
    // At start neither came later, and a mask says more.
    if (atStart)
        requests_.with([&](Requests &requests) { requests.marks.box = box; });
    else
        setBox(box);
}

void SeedInbox::readStrokes(const std::string &path)
{
    BytePlane painting = paintingOf(readBitmap(path));
    if (painting.empty())
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("The picture \"%s\" has no green or red strokes.", path.c_str()),
                            ("Paint pure green on the subject, and pure red on the background."));
    else
        requests_.with([&](Requests &requests) { requests.marks.painting = std::move(painting); });
}

void SeedInbox::setBox(const Box &box)
{
    requests_.with([&](Requests &requests) {
        requests.seed.reset();
        requests.marks.box = box;
    });
}

void SeedInbox::addStroke(const Stroke &stroke)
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
    requests_.with([&](Requests &requests) {
        if (requests.marks.strokes.size() < kMostStrokes)
            requests.marks.strokes.push_back(stroke);
    });
}

bool SeedInbox::setMask(GstSample *sample)
{
    try {
        if (!sample)
            throw BitmapError("there is no sample");
        offer({maskOfBuffer(gst_sample_get_buffer(sample), gst_sample_get_caps(sample)),
               "given to set-mask"});
        return true;
    } catch (const std::exception &error) {
        GST_ELEMENT_WARNING(element_, STREAM, FORMAT,
                            ("Could not read the mask given to set-mask: %s.", error.what()),
                            ("Tracking goes on as before."));
        return false;
    }
}

void SeedInbox::requestReset()
{
    requests_.with([](Requests &requests) { requests = {true, {}, {}, {}}; });
}

SeedInbox::Requests SeedInbox::take()
{
    return requests_.with([](Requests &requests) { return std::exchange(requests, {}); });
}

void SeedInbox::offer(Seed seed)
{
    requests_.with([&](Requests &requests) {
        (seed.mode == MaskMode::Replace ? requests.seed : requests.hint) = std::move(seed);
    });
}

} // namespace mrf
