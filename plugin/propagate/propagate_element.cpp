// SPDX-License-Identifier: MIT

#include "propagate/propagate_element.h"

#include "upstream.h"

namespace mrf {

PropagateElement::PropagateElement(GstVideoFilter *element)
    : element_(element), pendingSeeds_(GST_ELEMENT(element)), detectors_(GST_ELEMENT(element)),
      objectModel_(GST_ELEMENT(element)), scene_(GST_ELEMENT(element)),
      plateRecorder_(GST_ELEMENT(element), scene_), requestPads_(GST_BASE_TRANSFORM(element)),
      reporter_(GST_ELEMENT(element)), latency_(kTypicalFrameDuration)
{
}

bool PropagateElement::start()
{
    cancellation_.with([](std::stop_source &source) { source = {}; });
    requestPads_.start();
    stats_.reset();
    if (pendingSeeds_.start() && scene_.start() && detectors_.start() && objectModel_.start())
        return true;
    stop();
    return false;
}

void PropagateElement::stop()
{
    stream_ = std::make_unique<Stream>();
    plateRecorder_.stop();
    scene_.stop();
    pendingSeeds_.stop();
    detectors_.stop();
    objectModel_.stop();
    navigation_.cancel();
    pendingSeeds_.take();
    reporter_.reset();
    requestPads_.stop();
}

void PropagateElement::setMaxSubjects(int count)
{
    options_.with([count](Options &options) { options.tracking.maxSubjects = count; });
    pendingSeeds_.setWantsLabels(count > 1);
    requestPads_.masks().setWantsLabels(count > 1);
}

void PropagateElement::setSeedSubject(int number)
{
    pendingSeeds_.setSubject(number);
    requestPads_.masks().setSubject(number);
}

void PropagateElement::navigate(GstEvent *event)
{
    if (options_.get().interactive)
        navigation_.handle(event, reporter_.state() == TrackingState::Tracking,
                           objectModel_.use() != ObjectModelUse::None);
    else
        navigation_.cancel();
}

void PropagateElement::setFormats(const GstVideoInfo &in, const GstVideoInfo &out)
{
    GST_INFO_OBJECT(element_, "%dx%d, %s to %s", in.width, in.height, GST_VIDEO_INFO_NAME(&in),
                    GST_VIDEO_INFO_NAME(&out));
    stream_->converter.emplace(in, out);
    stream_->sharedFill = {};
    stream_->tracker.reserve({in.width, in.height}, options_.get().tracking);
    navigation_.setFrameSize({in.width, in.height});
    // No frame is held back, but processing in real time may take up to one frame period.
    const GstClockTime latency = std::min(frameDuration(in), kTypicalFrameDuration);
    if (latency_.exchange(latency) != latency)
        gst_element_post_message(GST_ELEMENT(element_),
                                 gst_message_new_latency(GST_OBJECT(element_)));
}

void PropagateElement::setAllocation(GstQuery *answer)
{
    stream_->sharedFill.configure(element_->in_info, element_->out_info, answer);
}

bool PropagateElement::sharesFill(GstBuffer *input) const
{
    return options_.get().keepsFill() && stream_->sharedFill.accepts(input);
}

void PropagateElement::observe(GstEvent *event)
{
    requestPads_.observe(event);
    switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_STREAM_START: {
        const char *id = nullptr;
        gst_event_parse_stream_start(event, &id);
        if (std::exchange(stream_->id, id) != id) {
            stream_->timeline.startStream();
            stream_->orientation = {};
        }
        break;
    }
    case GST_EVENT_TAG:
        stream_->orientation = taggedOrientation(GST_BASE_TRANSFORM_SINK_PAD(element_), event)
                                   .value_or(stream_->orientation);
        break;
    case GST_EVENT_EOS:
        plateRecorder_.finish();
        break;
    case GST_EVENT_FLUSH_START:
        cancelDetection();
        break;
    case GST_EVENT_FLUSH_STOP:
        cancellation_.with([](std::stop_source &source) { source = {}; });
        stream_->nextRunningTime = 0;
        [[fallthrough]];
    case GST_EVENT_SEGMENT:
        GST_INFO_OBJECT(element_, "%s, so the video may jump", GST_EVENT_TYPE_NAME(event));
        stream_->timeline.startSegment();
        stream_->liveIsKnown = false;
        break;
    default:
        break;
    }
}

GstFlowReturn PropagateElement::transform(GstBuffer *input, GstBuffer *output)
{
    if (!element_->negotiated || !stream_->converter)
        return GST_FLOW_NOT_NEGOTIATED;
    const FrameTime time = timeOf(input, element_->in_info, GST_BASE_TRANSFORM(element_)->segment,
                                  stream_->nextRunningTime);
    stream_->nextRunningTime = time.runningEnd;
    updateLiveness();
    MaskQueue &masks = requestPads_.masks();
    std::vector<SeedInput> seeds = masks.take(time.maskDeadline(), !stream_->live);
    if (masks.videoIsFlushing())
        return GST_FLOW_FLUSHING;

    const GstClockTime began = gst_util_get_timestamp();
    // A blocking probe may link the pad before it lets the buffer pass.
    GstPad *src = GST_BASE_TRANSFORM_SRC_PAD(element_);
    const bool paints = gst_pad_is_linked(src) || gst_pad_is_blocked(src);
    if (!seeds.empty())
        stream_->padSeeds = std::move(seeds);
    Job job{input, time, options_.get(), requestPads_.srcPads(), paints ? output : nullptr, {}};
    const bool shares = gst_buffer_n_memory(output) == 0 && job.options.keepsFill();
    if (paints && !shares && !mapOutput(job))
        return GST_FLOW_ERROR;
    if (process(job)) {
        stats_.addProcessed(began);
    } else {
        if (paints && shares && !mapOutput(job))
            return GST_FLOW_ERROR;
        paintFailure(job);
        stats_.addDropped();
    }
    requestPads_.stalls().enter(StallMonitor::Phase::Downstream);
    stream_->transformed = true;
    stream_->skippedOutput = !paints;
    return paints ? GST_FLOW_OK : GST_BASE_TRANSFORM_FLOW_DROPPED;
}

bool PropagateElement::mapOutput(Job &job) const
{
    const GstVideoInfo &info = element_->out_info;
    // The fill was to be shared, but a property has changed since, or the frame has failed.
    if (gst_buffer_n_memory(job.output) == 0)
        gst_buffer_append_memory(job.output, gst_allocator_alloc(nullptr, info.size, nullptr));
    if (!job.out.emplace(info, job.output, GST_MAP_WRITE)) {
        GST_ELEMENT_ERROR(element_, RESOURCE, WRITE, ("Could not write to an output buffer."),
                          (nullptr));
        return false;
    }
    job.out->clearPadding();
    return true;
}

GstFlowReturn PropagateElement::endChain(GstFlowReturn flow)
{
    // The base class drops a late frame without a word.
    if (!std::exchange(stream_->transformed, false) && flow == GST_FLOW_OK)
        stats_.addDropped();
    return std::exchange(stream_->skippedOutput, false) && flow == GST_FLOW_OK ? GST_FLOW_NOT_LINKED
                                                                               : flow;
}

void PropagateElement::updateLiveness()
{
    if (stream_->liveIsKnown)
        return;
    GstPad *sink = GST_BASE_TRANSFORM_SINK_PAD(element_);
    const std::optional<bool> answer = queryLiveness(sink);
    stream_->live = answer ? *answer : hasLiveSource(sink);
    stream_->liveIsKnown = answer.has_value();
}

} // namespace mrf
