// SPDX-License-Identifier: MIT

#include "propagate/propagate_element.h"

#include "composite/keying.h"
#include "propagate/subject_meta.h"
#include "upstream.h"

namespace mrf {

PropagateElement::PropagateElement(GstVideoFilter *element)
    : element_(element), pendingSeeds_(GST_ELEMENT(element)), detectors_(GST_ELEMENT(element)),
      objectModel_(GST_ELEMENT(element)), requestPads_(GST_BASE_TRANSFORM(element)),
      reporter_(GST_ELEMENT(element)), latency_(kTypicalFrameDuration)
{
}

bool PropagateElement::start()
{
    cancellation_.with([](std::stop_source &source) { source = {}; });
    requestPads_.start();
    if (pendingSeeds_.start() && detectors_.start() && objectModel_.start())
        return true;
    stop();
    return false;
}

void PropagateElement::stop()
{
    stream_ = std::make_unique<Stream>();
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
    stream_->renderer.emplace(in, out);
    stream_->tracker.reserve({in.width, in.height}, options_.get().tracking);
    navigation_.setFrameSize({in.width, in.height});
    // No frame is held back, but processing in real time may take up to one frame period.
    const GstClockTime latency = std::min(frameDuration(in), kTypicalFrameDuration);
    if (latency_.exchange(latency) != latency)
        gst_element_post_message(GST_ELEMENT(element_),
                                 gst_message_new_latency(GST_OBJECT(element_)));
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
    if (!element_->negotiated || !stream_->renderer)
        return GST_FLOW_NOT_NEGOTIATED;
    const FrameTime time = timeOf(input, element_->in_info, GST_BASE_TRANSFORM(element_)->segment,
                                  stream_->nextRunningTime);
    stream_->nextRunningTime = time.runningEnd;
    updateLiveness();
    MaskQueue &masks = requestPads_.masks();
    std::vector<SeedInput> seeds = masks.take(time.maskDeadline(), !stream_->live);
    if (masks.videoIsFlushing())
        return GST_FLOW_FLUSHING;

    const MappedFrame out(element_->out_info, output, GST_MAP_WRITE);
    if (!out) {
        GST_ELEMENT_ERROR(element_, RESOURCE, WRITE, ("Could not write to an output buffer."),
                          (nullptr));
        return GST_FLOW_ERROR;
    }
    // A blocking probe may link the pad before it lets the buffer pass.
    GstPad *src = GST_BASE_TRANSFORM_SRC_PAD(element_);
    const bool paints = gst_pad_is_linked(src) || gst_pad_is_blocked(src);
    if (paints)
        out.clearPadding();
    if (!seeds.empty())
        stream_->padSeeds = std::move(seeds);
    const Options options = options_.get();
    const RequestPads::MattePads pads = requestPads_.mattes();
    SubjectSet separate;
    for (const auto &pad : pads) {
        if (pad->subject() > 0)
            separate.set(pad->subject() - 1);
    }
    if (const auto last = std::ranges::max_element(pads, {}, &MaskSrcPad::subject);
        last != pads.end() && (*last)->subject() > options.tracking.maxSubjects)
        reporter_.reportBadSubject((*last)->subject(), options.tracking.maxSubjects);
    const bool rendered = process(input, time, options, separate, paints ? &out : nullptr);
    if (!rendered && paints)
        Renderer::renderBlack(options, out);
    for (const auto &pad : pads)
        pad->prepare(rendered ? stream_->renderer->keyOf(pad->subject())
                              : flatKey(options.fallback == Fallback::Opaque),
                     element_->in_info, input);
    requestPads_.stalls().enter(StallMonitor::Phase::Downstream);
    stream_->skippedOutput = !paints;
    return paints ? GST_FLOW_OK : GST_BASE_TRANSFORM_FLOW_DROPPED;
}

/// Returns whether it has made the keys, and painted `out` unless that is null. `separate` is the
/// subjects that have pads of their own.
bool PropagateElement::process(GstBuffer *input, const FrameTime &time, const Options &options,
                               SubjectSet separate, const MappedFrame *out)
{
    const MappedFrame mapped(element_->in_info, input, GST_MAP_READ);
    if (!mapped) {
        reporter_.reportFailure("the buffer does not hold the frame that its caps describe");
        return false;
    }
    try {
        stream_->threadPool.resize(static_cast<int>(options.threads));
        const ThreadPool::Scope scope(stream_->threadPool);
        const MappedFrame &in = stream_->renderer->toNative(mapped);
        const Matte *found = nullptr;
        parallelInvoke([&] { found = &trackFrame(mapped, in, time, options, separate); },
                       [&] {
                           if (out)
                               stream_->renderer->copyColours(in, *out);
                       });
        const std::vector<const Matte *> subjects = stream_->tracker.mattes();
        stream_->renderer->render(in, options, out);
        if (out) {
            Renderer::annotate(strokesToShow(), options, *out);
            attachSubjectMetas(out->get()->buffer, subjects);
        }
        if (options.interactive || detectors_.kind() != AutoSeed::None)
            reporter_.expectNoSeed();
        reporter_.reportFrame(*found, subjects, time, requestPads_.masks().mayDeliver());
        reporter_.reportPresence(stream_->tracker.presence(), time);
        return true;
    } catch (const std::exception &error) {
        reporter_.reportFailure(error.what());
        return false;
    }
}

/// Tracks the frame, or each field in turn, and returns the last matte.
const Matte &PropagateElement::trackFrame(const MappedFrame &input, const MappedFrame &native,
                                          const FrameTime &time, const Options &options,
                                          SubjectSet separate)
{
    std::vector<PictureRows> pictures = input.pictures();
    const bool reverse = GST_BASE_TRANSFORM(element_)->segment.rate < 0;
    if (reverse)
        std::ranges::reverse(pictures);
    std::vector<SeedInput> seeds = takeSeeds(time, options);
    // The mask of an interlaced frame may be interlaced too.
    for (SeedInput &seed : seeds)
        if (pictures[0].isField() && seed.mask.size() == input.size())
            seed.mask = deinterlace(viewOf(seed.mask), input.size(), pictures[0]);

    const AutoSeed kind = detectors_.kind();
    stream_->tracker.configure(options.tracking, detectionSettings(options),
                               objectSettings(options));
    if (kind == AutoSeed::Roi)
        seeds.push_back({.detections = detectionsOf(input.get()->buffer, input.size())});

    const Matte *matte = nullptr;
    const int count = static_cast<int>(pictures.size());
    for (int index = 0; index < count; ++index, seeds.clear()) {
        const FrameView frame = stream_->renderer->trackerInput(native, pictures[index]);
        auto [queue, seconds] =
            stream_->timeline.step(frame, time.positionOf(index, count, reverse), seeds,
                                   options.tracking, kind != AutoSeed::None);
        stream_->tracker.enqueue(std::move(queue));
        matte = &stream_->tracker.process(frame, seconds);
        stream_->renderer->setMattes(stream_->tracker, *matte, input.size(), pictures[index],
                                     options, separate);
    }
    return *matte;
}

DetectionSettings PropagateElement::detectionSettings(const Options &options)
{
    return {.detector = detectors_.detector(options.modelInput),
            .modelSeconds = static_cast<float>(options.modelInterval) / 1000,
            .live = stream_->live,
            .orientation = stream_->orientation,
            .stop = cancellation_.get().get_token(),
            .onFailure = [this](const char *cause) { reporter_.reportDetectorFailure(cause); },
            .onModelFault = [this](bool everything) { reporter_.reportModelFault(everything); }};
}

ObjectSettings PropagateElement::objectSettings(const Options &options)
{
    return {.model = objectModel_.model(),
            .tracks = objectModel_.use() == ObjectModelUse::Track,
            .seconds = static_cast<float>(options.objectModelInterval) / 1000,
            .threads = static_cast<int>(options.threads),
            .live = stream_->live,
            .stop = cancellation_.get().get_token(),
            .onFailure = [this](const char *cause) { reporter_.reportObjectModelFailure(cause); }};
}

/// The application's input, and then the mask pad's.
std::vector<SeedInput> PropagateElement::takeSeeds(const FrameTime &time, const Options &options)
{
    std::vector<SeedInput> seeds = pendingSeeds_.take();
    const bool fromPad = !stream_->padSeeds.empty();
    for (SeedInput &seed : std::exchange(stream_->padSeeds, {}))
        seeds.push_back(std::move(seed));
    for (SeedInput &seed : seeds) {
        reporter_.reportSeed(seed, element_->in_info);
        assignSubjects(seed, options);
    }
    stream_->strokeOverlay.advance(seeds.front().strokes, time.duration);
    // The last mask of a stream may also arrive late.
    stream_->timeline.expectLateMasks(stream_->live &&
                                      (fromPad || requestPads_.masks().mayDeliver()));
    return seeds;
}

/// Numbers a mask's labels, and drops what is meant for a subject that there cannot be.
void PropagateElement::assignSubjects(SeedInput &seed, const Options &options)
{
    const int most = options.tracking.maxSubjects;
    if (seed.subject > most && seed.marksSubject()) {
        reporter_.reportBadSubject(seed.subject, most);
        seed = {.reset = seed.reset};
    }
    std::erase_if(seed.strokes, [&](const Stroke &stroke) {
        if (stroke.number > most)
            reporter_.reportBadSubject(stroke.number, most);
        return stroke.number > most;
    });
    if (most == 1 || seed.subject > 0)
        seed.labels = {};
    if (seed.reset)
        stream_->numbering = {};
    if (!seed.labels.empty())
        reporter_.reportLeftOut(seed, stream_->numbering.apply(seed.labels, most), most);
}

std::vector<Stroke> PropagateElement::strokesToShow() const
{
    std::vector<Stroke> strokes = navigation_.rubberBand();
    std::ranges::copy(stream_->strokeOverlay.strokes(), std::back_inserter(strokes));
    return strokes;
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
