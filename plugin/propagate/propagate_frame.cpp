// SPDX-License-Identifier: MIT

// PropagateElement's work on one frame.

#include "propagate/painting.h"
#include "propagate/propagate_element.h"
#include "propagate/subject_meta.h"

namespace mrf {

/// Returns whether it has painted all outputs.
bool PropagateElement::process(const Job &job)
{
    const MappedFrame mapped(element_->in_info, job.input, GST_MAP_READ);
    if (!mapped) {
        reporter_.reportFailure("the buffer does not hold the frame that its caps describe");
        return false;
    }
    try {
        stream_->threadPool.resize(static_cast<int>(job.options.threads));
        const ThreadPool::Scope threads(stream_->threadPool);
        const BufferPool::Scope memory(stream_->pool);
        const MappedFrame &in = stream_->converter->readable(mapped);
        capturePlate(in, job.time);
        const Matte *found = nullptr;
        parallelInvoke([&] { found = trackFrame(in, job); },
                       [&] {
                           if (job.out)
                               stream_->converter->copyToOutput(in, *job.out);
                       });
        paintOutputs(in, found, job);
        report(found, job);
        return true;
    } catch (const std::exception &error) {
        reporter_.reportFailure(error.what());
        return false;
    }
}

void PropagateElement::paintFailure(const Job &job)
{
    const bool opaque = job.options.fallback == Fallback::Opaque || !job.options.enabled;
    if (job.out)
        paintBlack(opaque && job.options.output != Output::Labels, *job.out);
    for (const auto &pad : job.pads) {
        pad->prepare(job.input, [&](const MappedFrame &frame) {
            if (pad->subject() == RequestSrcPad::kPreview)
                paintBlack(true, frame);
            else
                paintKey(flatKey(opaque), frame);
        });
    }
}

void PropagateElement::capturePlate(const MappedFrame &in, const FrameTime &time)
{
    // Nothing moves in an empty scene, so the two fields make one picture.
    if (plateRecorder_.wantsFrame())
        plateRecorder_.add(stream_->converter->trackerInput(in, {}),
                           static_cast<float>(time.duration) / GST_SECOND);
}

KeyRequest PropagateElement::keyRequestOf(const Job &job)
{
    KeyRequest request{.separate = {}, .mattes = scene_.mattesFor(element_->in_info)};
    int highest = 0;
    for (const auto &pad : job.pads) {
        request.previews |= pad->subject() == RequestSrcPad::kPreview;
        if (pad->subject() > 0)
            request.separate.set(pad->subject() - 1);
        highest = std::max(highest, pad->subject());
    }
    if (highest > job.options.tracking.maxSubjects)
        reporter_.reportBadSubject(highest, job.options.tracking.maxSubjects);
    return request;
}

/// Tracks the frame, or each field in turn, and sets the keys. Returns the last matte, or null
/// while the element is switched off.
const Matte *PropagateElement::trackFrame(const MappedFrame &in, const Job &job)
{
    const Options &options = job.options;
    const KeyRequest request = keyRequestOf(job);
    std::vector<SeedInput> seeds = takeSeeds(job.time, options);
    // A seed belongs to its own frame, so it is learned even while nothing is tracked.
    if (!options.enabled && std::ranges::none_of(seeds, [](const SeedInput &seed) {
            return seed.restarts() || seed.hasStrokes() || seed.reset;
        })) {
        stream_->wasDisabled = true;
        stream_->keys.setOpaque(request);
        return nullptr;
    }
    if (std::exchange(stream_->wasDisabled, false)) {
        stream_->timeline.startSegment();
        stream_->tracker.resume();
    }
    std::vector<PictureRows> pictures = in.pictures();
    const bool reverse = GST_BASE_TRANSFORM(element_)->segment.rate < 0;
    if (reverse)
        std::ranges::reverse(pictures);
    // The mask of an interlaced frame may be interlaced too.
    for (SeedInput &seed : seeds)
        if (pictures[0].isField() && seed.mask.size() == in.size())
            seed.mask = deinterlace(viewOf(seed.mask), in.size(), pictures[0]);

    const AutoSeed kind = detectors_.kind();
    configureTracker(options, request.mattes);
    if (kind == AutoSeed::Roi)
        seeds.push_back({.detections = detectionsOf(job.input, in.size())});

    const Matte *matte = nullptr;
    const int count = static_cast<int>(pictures.size());
    for (int index = 0; index < count; ++index, seeds.clear()) {
        const FrameView frame = stream_->converter->trackerInput(in, pictures[index]);
        auto [queue, seconds] =
            stream_->timeline.step(frame, job.time.positionOf(index, count, reverse), seeds,
                                   options.tracking, kind != AutoSeed::None);
        stream_->tracker.enqueue(std::move(queue));
        matte = &stream_->tracker.process(frame, seconds);
        stream_->keys.set(stream_->tracker, *matte, in.size(), pictures[index], seconds, options,
                          request);
    }
    if (options.enabled)
        return matte;
    stream_->keys.setOpaque(request);
    return nullptr;
}

void PropagateElement::paintOutputs(const MappedFrame &in, const Matte *found, const Job &job)
{
    KeySet &keys = stream_->keys;
    if (in.hasAlpha())
        keys.multiply(stream_->converter->alphaOf(in), in.size());
    std::vector<Stroke> strokes = navigation_.rubberBand();
    std::ranges::copy(stream_->strokeOverlay.strokes(), std::back_inserter(strokes));
    if (job.out) {
        paintOutput(keys, strokes, job.options, *job.out);
    } else if (job.output) {
        const Plane<TileState> unknown;
        const bool isPlainMatte = found && keys.of(0).data == found->alpha.data();
        stream_->sharedFill.compose(in, keys.of(0), isPlainMatte ? found->tiles : unknown,
                                    job.output);
    }
    for (const auto &pad : job.pads) {
        pad->prepare(job.input, [&](const MappedFrame &frame) {
            if (pad->subject() != RequestSrcPad::kPreview)
                return paintKey(keys.of(pad->subject()), frame);
            stream_->converter->copyToPreview(in, frame);
            paintPreview(keys, strokes, frame);
        });
    }
}

void PropagateElement::report(const Matte *found, const Job &job)
{
    const std::vector<const Matte *> subjects = stream_->tracker.mattes();
    if (!found)
        return reporter_.reportDisabled(subjects, job.time);
    if (job.output)
        attachSubjectMetas(job.output, subjects);
    if (job.options.interactive || detectors_.kind() != AutoSeed::None)
        reporter_.expectNoSeed();
    reporter_.reportFrame(*found, subjects, job.time, requestPads_.masks().mayDeliver());
    reporter_.reportPresence(stream_->tracker.presence(), job.time);
}

void PropagateElement::configureTracker(const Options &options, const FixedMattes &mattes)
{
    const std::stop_token stop = cancellation_.get().get_token();
    stream_->tracker.configure(
        options.tracking,
        {.detector = detectors_.detector(options.modelInput),
         .modelSeconds = static_cast<float>(options.modelInterval) / 1000,
         .live = stream_->live,
         .orientation = stream_->orientation,
         .stop = stop,
         .onFailure = [this](const char *cause) { reporter_.reportDetectorFailure(cause); },
         .onModelFault = [this](bool everything) { reporter_.reportModelFault(everything); }},
        {.model = objectModel_.model(),
         .tracks = objectModel_.use() == ObjectModelUse::Track,
         .seconds = static_cast<float>(options.objectModelInterval) / 1000,
         .threads = static_cast<int>(options.threads),
         .live = stream_->live,
         .stop = stop,
         .onFailure = [this](const char *cause) { reporter_.reportObjectModelFailure(cause); }},
        {.garbage = mattes.garbage, .plate = scene_.plate(), .onPlateDropped = [this] {
             reporter_.reportPlateDropped();
         }});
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

} // namespace mrf
