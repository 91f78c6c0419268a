// SPDX-License-Identifier: MIT

#include "propagator.h"

#include "subject_meta.h"
#include "upstream.h"

namespace mrf {

Propagator::Propagator(GstVideoFilter *element)
    : element_(element), inbox_(GST_ELEMENT(element)), autoSeeder_(GST_ELEMENT(element)),
      sidePads_(GST_BASE_TRANSFORM(element)), reporter_(GST_ELEMENT(element)),
      latency_(kUsualFrameDuration)
{
}

bool Propagator::start()
{
    sidePads_.start();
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
    sidePads_.stop();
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
        stream_->liveIsKnown = false;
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
    updateLiveness();
    MaskQueue &masks = sidePads_.masks();
    std::optional<Seed> seed = masks.take(time.maskDeadline(), !stream_->live);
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
    sidePads_.stalls().enter(StallMonitor::Phase::Downstream);
    return GST_FLOW_OK;
}

/// Paints `out`, whatever goes wrong, and returns the key.
Component Propagator::process(GstBuffer *input, const FrameTime &time, const MappedFrame &out)
{
    const Options options = options_.get();
    const MappedFrame mapped(element_->in_info, input, GST_MAP_READ);
    if (!mapped) {
        reporter_.reportFailure("the buffer does not hold the frame that its caps describe");
        return Renderer::renderBlack(options.fallback, out);
    }
    try {
        stream_->team.resize(static_cast<int>(options.threads));
        const Team::Scope scope(stream_->team);
        const MappedFrame &in = stream_->renderer->toNative(mapped);
        const Matte *found = nullptr;
        together([&] { found = &trackFrame(mapped, in, time, options); },
                 [&] { stream_->renderer->copyColours(in, out); });
        const Matte &matte = *found;
        const Component key = stream_->renderer->render(in, options, out);
        Renderer::annotate(strokesToShow(), options, out);
        attachSubjectMetas(out.get()->buffer, matte);
        if (options.interactive || autoSeeder_.kind() != AutoSeed::None)
            reporter_.expectNoSeed();
        reporter_.reportFrame(matte, time, sidePads_.masks().mayDeliver());
        return key;
    } catch (const std::exception &error) {
        reporter_.reportFailure(error.what());
        return Renderer::renderBlack(options.fallback, out);
    }
}

/// Tracks the frame, or each field in turn, and returns the last matte.
const Matte &Propagator::trackFrame(const MappedFrame &input, const MappedFrame &native,
                                    const FrameTime &time, const Options &options)
{
    std::vector<PictureRows> pictures = input.pictures();
    const bool reverse = GST_BASE_TRANSFORM(element_)->segment.rate < 0;
    if (reverse)
        std::ranges::reverse(pictures);
    SeedInbox::Requests requests = takeRequests(time);
    // A mask of an interlaced frame may be combed as the frame is.
    if (auto &seed = requests.seed;
        seed && pictures[0].isField() && seed->mask.size() == input.size())
        seed->mask = deinterlace(viewOf(seed->mask), input.size(), pictures[0]);

    const Matte *matte = nullptr;
    for (const PictureRows rows : pictures) {
        Scouting scouting = autoSeeder_.scouting(input.get()->buffer, input.size());
        scouting.modelSeconds = static_cast<float>(options.modelInterval) / 1000;
        scouting.live = stream_->live;
        scouting.onFailure = [this](const char *cause) { reporter_.reportDetectorFailure(cause); };
        matte = &stream_->follower.follow(
            stream_->renderer->trackerInput(native, rows),
            rows.isField() ? time.ofField(matte ? 1 : 0, reverse) : time,
            std::exchange(requests, {}), options.tracking, std::move(scouting));
        stream_->renderer->setMatte(*matte, input.size(), rows, options);
    }
    return *matte;
}

SeedInbox::Requests Propagator::takeRequests(const FrameTime &time)
{
    SeedInbox::Requests requests = inbox_.take();
    reporter_.reportRequests(requests, element_->in_info);
    if (requests.reset)
        stream_->follower.forgetSubject();
    stream_->trail.advance(requests.marks.strokes, time.duration);
    // The last mask of a stream may be as late as any other.
    const bool timed =
        requests.hint || (requests.seed && GST_CLOCK_TIME_IS_VALID(requests.seed->runningTime));
    stream_->follower.expectLateMasks(stream_->live && (timed || sidePads_.masks().mayDeliver()));
    return requests;
}

std::vector<Stroke> Propagator::strokesToShow() const
{
    std::vector<Stroke> strokes = pointer_.rubberBand();
    std::ranges::copy(stream_->trail.strokes(), std::back_inserter(strokes));
    return strokes;
}

void Propagator::updateLiveness()
{
    if (stream_->liveIsKnown)
        return;
    GstPad *sink = GST_BASE_TRANSFORM_SINK_PAD(element_);
    const std::optional<bool> answer = queryLiveness(sink);
    stream_->live = answer ? *answer : hasLiveSource(sink);
    stream_->liveIsKnown = answer.has_value();
}

} // namespace mrf
