// SPDX-License-Identifier: MIT

#include "backdrop_feeder.h"

namespace mrf::tools::camera {

BackdropFeeder::BackdropFeeder(GstElement *background, std::unique_ptr<FrameLoop> loop,
                               const std::atomic<GstClockTime> &videoTime)
    : background_(background), loop_(std::move(loop)), videoTime_(videoTime),
      source_(gst_element_factory_make("appsrc", nullptr)),
      pad_(gst_element_request_pad_simple(background, "backdrop_sink"))
{
    void (*needData)(GstElement *, guint, BackdropFeeder *) =
        [](GstElement *, guint, BackdropFeeder *self) { self->pushNext(); };
    g_signal_connect(source_, "need-data", G_CALLBACK(needData), this);
    setProperty(source_, "format", "time");
    gst_bin_add(GST_BIN(GST_ELEMENT_PARENT(background)), source_);
    gst_pad_link(Owned<GstPad>(gst_element_get_static_pad(source_, "src")).get(), pad_.get());
    gst_element_sync_state_with_parent(source_);
}

BackdropFeeder::~BackdropFeeder()
{
    // The pad goes first, which frees a thread that is waiting in it.
    gst_element_release_request_pad(background_, pad_.get());
    gst_element_set_locked_state(source_, TRUE); // or the pipeline could start it again
    gst_element_set_state(source_, GST_STATE_NULL);
    gst_bin_remove(GST_BIN(GST_ELEMENT_PARENT(background_)), source_);
}

void BackdropFeeder::pushNext()
{
    // After a rest, it goes on from where it was, and does not decode all that it has missed.
    if (const GstClockTime video = videoTime_; time_ + GST_SECOND < video)
        time_ = video;
    const Owned<GstSample> sample = loop_->next();
    pushAt(source_, sample.get(), time_);
    if (sample)
        time_ += gst_sample_get_buffer(sample.get())->duration;
}

} // namespace mrf::tools::camera
