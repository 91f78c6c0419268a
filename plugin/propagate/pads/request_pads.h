// SPDX-License-Identifier: MIT

#pragma once

#include <gst/base/gstbasetransform.h>

#include "propagate/pads/mask_queue.h"
#include "propagate/pads/request_src_pad.h"
#include "propagate/pads/stall_monitor.h"

namespace mrf {

/// Manages the request pads, which the base class does not handle, and passes events and
/// queries between them and the video pads. All methods are thread-safe.
class RequestPads {
public:
    using EventHandler = gboolean (*)(GstBaseTransform *, GstEvent *);
    using SrcPads = std::vector<std::shared_ptr<RequestSrcPad>>;

    explicit RequestPads(GstBaseTransform *element);
    RequestPads(const RequestPads &) = delete;
    RequestPads &operator=(const RequestPads &) = delete;
    ~RequestPads();

    /// Called from the element's start and stop.
    void start();
    void stop();

    /// Null if that pad exists already, or its number is no subject's. `name` may be null.
    GstPad *request(GstPadTemplate *padTemplate, const char *name);
    void release(GstPad *pad);

    MaskQueue &masks() { return *masks_; }
    StallMonitor &stalls() { return *stalls_; }
    SrcPads srcPads() const { return pads_.get().sources; }

    /// Called for each event that reaches the video sink pad.
    void observe(GstEvent *event);

    /// Takes ownership of a seek, and sends it up the video branch by `seekVideo`, then the mask's.
    bool seek(GstEvent *event, EventHandler seekVideo);

private:
    struct Pads {
        std::shared_ptr<GstPad> mask;
        SrcPads sources;
    };

    struct LastSeek {
        guint32 seqnum = GST_SEQNUM_INVALID;
        bool succeeded = false;
    };

    int subjectToRequest(const char *name) const;
    bool adopt(GstPad *pad, int subject);

    GstBaseTransform *element_;
    std::shared_ptr<MaskQueue> masks_ = std::make_shared<MaskQueue>();
    std::shared_ptr<StallMonitor> stalls_;
    Synchronized<Pads> pads_;
    Synchronized<LastSeek> lastSeek_;
};

} // namespace mrf
