// SPDX-License-Identifier: MIT

#include "propagate/plate_recorder.h"

#include "io/plate_file.h"
#include "property_text.h"

namespace mrf {

void PlateRecorder::request(const char *location)
{
    requests_.with([&](auto &requests) { requests.emplace_back(location ? location : ""); });
}

bool PlateRecorder::wantsFrame()
{
    for (std::string &location : requests_.with([](auto &all) { return std::exchange(all, {}); })) {
        if (std::ranges::count(locations_, location) == 0)
            locations_.push_back(std::move(location));
        capture_ = {};
    }
    return !locations_.empty();
}

void PlateRecorder::add(const FrameView &frame, float seconds)
{
    capture_.add(frame, seconds);
    if (capture_.isComplete())
        finish();
}

void PlateRecorder::finish()
{
    if (capture_.empty())
        return;
    const auto plate = std::make_shared<const Image3U8>(std::exchange(capture_, {}).mean());
    scene_.setPlate(plate);
    writer_ = std::jthread([this, plate, locations = std::exchange(locations_, {}),
                            earlier = std::move(writer_)]() mutable {
        earlier = {}; // waits for it
        for (const std::string &location : locations)
            guarded(element_, [&] { save(*plate, location); });
    });
}

void PlateRecorder::stop()
{
    finish();
    writer_ = {};
    locations_.clear();
}

void PlateRecorder::save(const Image3U8 &plate, const std::string &location) const
{
    try {
        if (!location.empty()) {
            const std::vector<uint8_t> png = encodePlate(plate);
            g_autoptr(GError) error = nullptr;
            if (!g_file_set_contents(pathOfLocation(location).c_str(),
                                     reinterpret_cast<const char *>(png.data()), std::ssize(png),
                                     &error))
                throw std::runtime_error(error->message);
        }
    } catch (const std::exception &error) {
        const GstPtr<char> name(g_filename_display_name(location.c_str()));
        GST_ELEMENT_WARNING(
            element_, RESOURCE, WRITE,
            ("Could not save the clean plate \"%s\": %s.", name.get(), error.what()),
            ("It is in use all the same."));
        return;
    }
    const GstPtr<char> name(location.empty() ? nullptr : g_filename_display_name(location.c_str()));
    GstStructure *fields =
        gst_structure_new("mrfpropagate-plate", "location", G_TYPE_STRING, name.get(), nullptr);
    gst_element_post_message(element_, gst_message_new_element(GST_OBJECT(element_), fields));
}

} // namespace mrf
