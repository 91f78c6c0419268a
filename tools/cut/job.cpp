// SPDX-License-Identifier: MIT

#include "cut/job.h"

#include <unistd.h>

#include "base/module_directory.h"
#include "cut/analysis.h"
#include "cut/doubts.h"
#include "cut/indexing.h"
#include "cut/marks_file.h"
#include "cut/output_format.h"
#include "cut/painter.h"
#include "cut/picker.h"
#include "cut/progress.h"
#include "io/picture_file.h"

namespace mrf::tools::cut {
namespace {

// A low estimate, for the check of the disk.
constexpr double kProxyBytesPerPixel = 0.1;

/// Those of the file, and then the command's new ones.
Marks mergedMarks(Marks marks, const Marks &given)
{
    for (const Mark &mark : given)
        if (std::ranges::none_of(marks, [&](const Mark &old) { return old.isSameAs(mark); }))
            marks.push_back(mark);
    return marks;
}

void checkFiles(const Options &options, const Source &source, const Destination &destination)
{
    destination.checkIsNot(source.pattern ? source.pattern->pathOf(source.numbers[0]).string()
                                          : source.path,
                           "the input");
    for (const Mark &mark : options.marks) {
        mark.check({source.info.width, source.info.height}, source.pixelAspect());
        if (mark.kind == Mark::Kind::Mask)
            destination.checkIsNot(mark.path, "a mask");
    }
    if (!options.marksFile.empty()) {
        destination.checkIsNot(options.marksFile, "the marks");
        if (access(std::filesystem::absolute(options.marksFile).parent_path().c_str(),
                   options.pick ? W_OK : F_OK) != 0)
            throw Failure("The marks cannot be saved in \"" + options.marksFile +
                          "\": " + g_strerror(errno) + ".");
    }
    if (options.content != Content::Image)
        return;
    destination.checkIsNot(options.image, "the background");
    try {
        readPhoto(options.image, {1, 1});
    } catch (const BitmapError &error) {
        throw Failure("The picture \"" + options.image + "\" cannot be read: " + error.what() +
                      ".");
    }
}

/// `resolved` are the marks that `given` has become, and `used` those that the window has left.
/// The ones that it has kept are saved as they were given, with their times in seconds.
Marks marksToSave(const Marks &given, const Marks &resolved, Marks used)
{
    for (size_t i = 0; i < std::min(used.size(), given.size()) && used[i].isSameAs(resolved[i]);
         ++i)
        used[i] = given[i];
    return used;
}

/// Writes the frames of `span`, or all of them. Returns how many.
int render(const Source &source, const GstVideoInfo &info, std::optional<Span> span,
           Painter &painter, Writer &writer)
{
    Progress progress("Step 3 of 3, writing", span ? span->count() : source.frames());
    InputConverter converter(source.info, info);
    FrameReader reader(source);
    std::optional<GstClockTime> last;
    int written = 0;
    while (const std::optional<Frame> frame = reader.next()) {
        checkNotCancelled();
        if (span && frame->number < span->first)
            continue;
        Owned<GstBuffer> buffer(gst_buffer_new_allocate(nullptr, info.size, nullptr));
        GST_BUFFER_FLAGS(buffer.get()) =
            GST_BUFFER_FLAGS(frame->buffer()) &
            (GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF);
        const MappedFrame in(source.info, frame->buffer(), GST_MAP_READ);
        if (!in)
            throw Failure("Frame " + std::to_string(frame->number) + " of \"" + source.path +
                          "\" is damaged.");
        const GstClockTime elapsed = last ? frame->time - *last : frame->duration;
        last = frame->time;
        painter.paint(frame->number, stepSeconds(static_cast<double>(elapsed) / GST_SECOND),
                      converter.readable(in), converter,
                      MappedFrame(info, buffer.get(), GST_MAP_READWRITE));
        writer.write(std::move(buffer), *frame);
        ++written;
        progress.advance();
        if (span && frame->number == span->last)
            break;
    }
    writer.finish();
    progress.finish();
    return written;
}

std::vector<float> confidencesOf(const std::vector<Fusion> &subjects, Span span)
{
    std::vector<float> confidences(span.count(), 1);
    for (int frame = span.first; frame <= span.last; ++frame)
        for (const Fusion &subject : subjects)
            confidences[frame - span.first] =
                std::min(confidences[frame - span.first], subject.confidence(frame));
    return confidences;
}

} // namespace

void run(Options options)
{
    // First all that can be checked at once.
    const Marks saved = options.marksFile.empty() ? Marks() : readMarksFile(options.marksFile);
    options.marks = mergedMarks(saved, options.marks);
    if (!options.pick)
        checkSubjects(options.marks);
    const Source source(options.input, options.pictureRate);
    const GstVideoInfo info = outputInfoFor(source, options.container, options.content);
    const bool writesPictures = options.container == Container::Pictures;
    const bool redacts = options.content == Content::Redaction;
    const Destination destination(options.output, writesPictures);
    checkFiles(options, source, destination);
    checkEncoders(source, info, options.container);
    const int frames = framesToIndex(source, options);
    std::optional<Window> window;
    if (options.pick)
        window.emplace(" Give --point, --box, --mask or --person instead of --pick.");
    setModuleDirectory(findPlugin());
    const Models models(options.quality,
                        std::ranges::count(options.marks, Mark::Kind::Person, &Mark::kind) > 0);
    Proxy proxy(destination.folder(), {info.width, info.height}, models.workingPixels(),
                models.hasObjectModel() || options.pick);
    destination.checkSpace(kProxyBytesPerPixel * proxy.size().area() * frames +
                           leastBytesPerPixel(options.container, options.content) *
                               proxy.frameSize().area() * (redacts ? source.frames() : frames));
    if (writesPictures && source.sound.count > 0)
        warn("Pictures have no sound, so that is left out.");

    ThreadPool threads;
    threads.resize(0);
    const ThreadPool::Scope scope(threads);
    const Marks asGiven = options.marks;
    const Selection selection = index(source, options, proxy);
    const Marks resolved = options.marks;
    if (window)
        options.marks = pickMarks(*window, options.marks, options.pickFrom, proxy,
                                  source.pixelAspect(), models);
    window.reset();
    if (const Marks all = marksToSave(asGiven, resolved, options.marks);
        !options.marksFile.empty() && !std::ranges::equal(all, saved, &Mark::isSameAs))
        writeMarksFile(options.marksFile, all);

    Spool spool(destination.folder());
    const std::vector<Fusion> subjects =
        trackSubjects(options.marks, proxy, models, redacts, spool);
    const std::unique_ptr<Painter> painter =
        redacts ? redactionPainter(options.redaction, subjects, proxy, selection.span)
                : cutOutPainter(options, subjects, models, source.pixelAspect());
    const std::unique_ptr<Writer> writer =
        writesPictures ? pictureWriter(source, info, destination)
                       : videoWriter(source, info, options.container,
                                     redacts ? selection.whole : selection.trim, destination);
    const int written = render(source, info, redacts ? std::nullopt : std::optional(selection.span),
                               *painter, *writer);
    checkNotCancelled();
    destination.commit();
    g_print("Wrote %d frames to %s.\n%s", written,
            Owned<char>(g_filename_display_name(options.output.c_str())).get(),
            describeDoubts(selection.span, confidencesOf(subjects, selection.span), proxy).c_str());
}

} // namespace mrf::tools::cut
