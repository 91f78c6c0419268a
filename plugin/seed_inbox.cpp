// SPDX-License-Identifier: MIT

#include "seed_inbox.h"

#include "mask_frame.h"
#include "seed/mask.h"

namespace mrf {

SeedInbox::SeedInbox(GstElement *element)
    : element_(element), file_(element, "mask", [this](const std::string &path, bool atStart) {
          Seed seed{maskOf(readBitmap(path)), '"' + path + '"'};
          requests_.with([&](Requests &requests) {
              // A mask that was set by signal before the start is the more deliberate.
              if (!atStart || !requests.seed)
                  requests.seed = std::move(seed);
          });
      })
{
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

SeedInbox::Requests SeedInbox::take()
{
    return requests_.with([](Requests &requests) { return std::exchange(requests, {}); });
}

void SeedInbox::offer(Seed seed)
{
    requests_.with([&](Requests &requests) { requests.seed = std::move(seed); });
}

} // namespace mrf
