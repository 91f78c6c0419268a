// SPDX-License-Identifier: MIT

#include "seed_inbox.h"

#include "mask_frame.h"
#include "seed/mask.h"

namespace mrf {
namespace {

Seed readSeed(const std::string &path)
{
    return {maskOf(readBitmap(path)), '"' + path + '"'};
}

} // namespace

std::string SeedInbox::location() const
{
    return file_.get().path;
}

void SeedInbox::setLocation(const char *path)
{
    const bool started = file_.with([path](File &file) {
        file.path = path ? path : "";
        return file.started;
    });
    if (!started || !path || !*path)
        return;
    try {
        offer(readSeed(path));
    } catch (const std::exception &error) {
        GST_ELEMENT_WARNING(element_, RESOURCE, OPEN_READ,
                            ("Could not read the mask \"%s\": %s.", path, error.what()),
                            ("Tracking goes on as before."));
    }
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
    requests_.with([](Requests &requests) { requests = {true, std::nullopt}; });
}

bool SeedInbox::start()
{
    const std::string path = file_.with([](File &file) {
        file.started = true;
        return file.path;
    });
    if (path.empty())
        return true;
    try {
        Seed seed = readSeed(path);
        // A mask that was set by signal is the more deliberate.
        requests_.with([&](Requests &requests) {
            if (!requests.seed)
                requests.seed = std::move(seed);
        });
        return true;
    } catch (const std::exception &error) {
        file_.with([](File &file) { file.started = false; });
        const bool exists = g_file_test(path.c_str(), G_FILE_TEST_EXISTS);
        gst_element_message_full(
            element_, GST_MESSAGE_ERROR, GST_RESOURCE_ERROR,
            exists ? GST_RESOURCE_ERROR_OPEN_READ : GST_RESOURCE_ERROR_NOT_FOUND,
            g_strdup_printf("Could not read the mask \"%s\": %s.", path.c_str(), error.what()),
            nullptr, __FILE__, GST_FUNCTION, __LINE__);
        return false;
    }
}

void SeedInbox::stop()
{
    file_.with([](File &file) { file.started = false; });
    take();
}

SeedInbox::Requests SeedInbox::take()
{
    return requests_.with([](Requests &requests) { return std::exchange(requests, {}); });
}

void SeedInbox::offer(Seed seed)
{
    requests_.with([&](Requests &requests) { requests.seed = std::move(seed); });
}

} // namespace mrf
