// SPDX-License-Identifier: MIT

#pragma once

#include <gst/base/gstbasetransform.h>

#include "pads/mask_queue.h"
#include "pads/mask_src_pad.h"
#include "pads/stall_monitor.h"

namespace mrf {

/// The two request pads, of which the base class knows nothing, and how events and queries pass
/// between them and the video's pads. Any thread may call anything.
class RequestPads {
public:
    using EventHandler = gboolean (*)(GstBaseTransform *, GstEvent *);

    explicit RequestPads(GstBaseTransform *element);
    RequestPads(const RequestPads &) = delete;
    RequestPads &operator=(const RequestPads &) = delete;
    ~RequestPads();

    /// With the element's own start and stop.
    void start();
    void stop();

    /// Null if that pad exists already.
    GstPad *request(GstPadTemplate *padTemplate);
    void release(GstPad *pad);

    MaskQueue &masks() { return *masks_; }
    StallMonitor &stalls() { return *stalls_; }
    /// Null without a `mask_src` pad.
    std::shared_ptr<MaskSrcPad> matte() const { return pads_.get().matte; }

    /// Is shown each event that reaches the video's sink pad.
    void observe(GstEvent *event);

    /// Takes a seek, sends it up the video branch through `seekVideo`, and then up the mask's.
    bool seek(GstEvent *event, EventHandler seekVideo);

private:
    struct Pads {
        std::shared_ptr<GstPad> mask;
        std::shared_ptr<MaskSrcPad> matte;
    };

    struct LastSeek {
        guint32 seqnum = GST_SEQNUM_INVALID;
        bool succeeded = false;
    };

    bool adopt(GstPad *pad);

    GstBaseTransform *element_;
    std::shared_ptr<MaskQueue> masks_ = std::make_shared<MaskQueue>();
    std::shared_ptr<StallMonitor> stalls_;
    Synchronized<Pads> pads_;
    Synchronized<LastSeek> lastSeek_;
};

} // namespace mrf
