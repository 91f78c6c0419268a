// SPDX-License-Identifier: MIT

#include "propagator.h"

#include "subject_meta.h"

namespace mrf {

Propagator::Propagator(GstVideoFilter *element)
    : element_(element), inbox_(GST_ELEMENT(element)), autoSeeder_(GST_ELEMENT(element)),
      sidePads_(GST_BASE_TRANSFORM(element)), reporter_(GST_ELEMENT(element)),
      latency_(kUsualFrameDuration)
{
}

bool Propagator::start()
{
    sidePads_.masks().setVideoFlushing(false);
    if (inbox_.start() && autoSeeder_.start())
        return true;
    stop();
    return false;
}

void Propagator::stop()
{
    stream_ = std::make_unique<Stream>();
    inbox_.stop();
    autoSeeder_.stop();
    pointer_.cancel();
    inbox_.take();
    reporter_.reset();
    if (const auto matte = sidePads_.matte())
        matte->reset();
}

void Propagator::navigate(GstEvent *event)
{
    if (options_.get().interactive)
        pointer_.handle(event, reporter_.state() == TrackingState::Tracking);
    else
        pointer_.cancel();
}

void Propagator::setFormats(const GstVideoInfo &in, const GstVideoInfo &out)
{
    GST_INFO_OBJECT(element_, "%dx%d, %s to %s", in.width, in.height, GST_VIDEO_INFO_NAME(&in),
                    GST_VIDEO_INFO_NAME(&out));
    stream_->renderer.emplace(in, out);
    pointer_.setFrameSize({in.width, in.height});
    // No frame is held back, but work that keeps up with the stream may take a frame's time.
    const GstClockTime latency = std::min(frameDuration(in), kUsualFrameDuration);
    if (latency_.exchange(latency) != latency)
        gst_element_post_message(GST_ELEMENT(element_),
                                 gst_message_new_latency(GST_OBJECT(element_)));
}

void Propagator::observe(GstEvent *event)
{
    sidePads_.observe(event);
    switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_STREAM_START: {
        const char *id = nullptr;
        gst_event_parse_stream_start(event, &id);
        if (std::exchange(stream_->id, id) != id)
            stream_->follower.startStream();
        break;
    }
    case GST_EVENT_FLUSH_STOP:
        stream_->nextRunningTime = 0;
        [[fallthrough]];
    case GST_EVENT_SEGMENT:
        GST_INFO_OBJECT(element_, "%s, so the picture may jump", GST_EVENT_TYPE_NAME(event));
        stream_->follower.startSegment();
        stream_->live.reset();
        break;
    default:
        break;
    }
}

GstFlowReturn Propagator::transform(GstBuffer *input, GstBuffer *output)
{
    if (!element_->negotiated || !stream_->renderer)
        return GST_FLOW_NOT_NEGOTIATED;
    const FrameTime time = timeOf(input, element_->in_info, GST_BASE_TRANSFORM(element_)->segment,
                                  stream_->nextRunningTime);
    stream_->nextRunningTime = time.runningEnd;
    MaskQueue &masks = sidePads_.masks();
    std::optional<Seed> seed = masks.take(time.maskDeadline(), !isLive());
    if (masks.videoIsFlushing())
        return GST_FLOW_FLUSHING;

    const MappedFrame out(element_->out_info, output, GST_MAP_WRITE);
    if (!out) {
        GST_ELEMENT_ERROR(element_, RESOURCE, WRITE, ("Could not write to an output buffer."),
                          (nullptr));
        return GST_FLOW_ERROR;
    }
    out.clearPadding();
    if (seed)
        inbox_.offer(std::move(*seed));
    const Component key = process(input, time, out);
    if (const auto matte = sidePads_.matte())
        matte->prepare(key, element_->in_info, input);
    return GST_FLOW_OK;
}

/// Paints `out`, whatever goes wrong, and returns the key.
Component Propagator::process(GstBuffer *input, const FrameTime &time, const MappedFrame &out)
{
    const Options options = options_.get();
    const MappedFrame in(element_->in_info, input, GST_MAP_READ);
    if (!in) {
        reporter_.reportFailure("the buffer does not hold the frame that its caps describe");
        return Renderer::renderBlack(options.fallback, out);
    }
    try {
        stream_->team.resize(static_cast<int>(options.threads));
        const Team::Scope scope(stream_->team);
        const Matte *found = nullptr;
        together([&] { found = &track(in, time, options); },
                 [&] { stream_->renderer->copyColours(in, out); });
        const Matte &matte = *found;
        const Component key = stream_->renderer->render(in, matte, options, out);
        Renderer::annotate(strokesToShow(), options, out);
        attachSubjectMetas(out.get()->buffer, matte);
        if (options.interactive || autoSeeder_.kind() != AutoSeed::None)
            reporter_.expectNoSeed();
        reporter_.reportFrame(matte, time, sidePads_.masks().mayDeliver());
        return key;
    } catch (const std::exception &error) {
        // The tracker may have stopped half way, and its memory is the likeliest thing to be short.
        stream_->follower.forgetSubject();
        reporter_.reportFailure(error.what());
        return Renderer::renderBlack(options.fallback, out);
    }
}

const Matte &Propagator::track(const MappedFrame &frame, const FrameTime &time,
                               const Options &options)
{
    Follower &follower = stream_->follower;
    SeedInbox::Requests requests = inbox_.take();
    reporter_.reportRequests(requests, element_->in_info);
    if (requests.reset)
        follower.forgetSubject();
    stream_->trail.advance(requests.marks.strokes, time.duration);
    // The last mask of a stream may be as late as any other.
    const bool timed =
        requests.hint || (requests.seed && GST_CLOCK_TIME_IS_VALID(requests.seed->runningTime));
    follower.expectLateMasks(isLive() && (timed || sidePads_.masks().mayDeliver()));

    Scouting scouting = autoSeeder_.scouting(frame.get()->buffer, frame.size());
    scouting.modelSeconds = static_cast<float>(options.modelInterval) / 1000;
    scouting.live = isLive();
    return follower.follow(stream_->renderer->narrow(frame), time, std::move(requests),
                           options.tracking, std::move(scouting));
}

std::vector<Stroke> Propagator::strokesToShow() const
{
    std::vector<Stroke> strokes = pointer_.rubberBand();
    std::ranges::copy(stream_->trail.strokes(), std::back_inserter(strokes));
    return strokes;
}

bool Propagator::isLive()
{
    if (!stream_->live) {
        const Ref<GstQuery> query(gst_query_new_latency());
        gboolean live = FALSE;
        if (gst_pad_peer_query(GST_BASE_TRANSFORM_SINK_PAD(element_), query.get()))
            gst_query_parse_latency(query.get(), &live, nullptr, nullptr);
        stream_->live = live;
    }
    return *stream_->live;
}

} // namespace mrf
