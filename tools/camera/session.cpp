// SPDX-License-Identifier: MIT

#include "session.h"

#include <filesystem>

#include "keys.h"
#include "loopback_camera.h"
#include "pipewire_camera.h"
#include "settings.h"

namespace mrf::tools::camera {
namespace {

using Kind = OutputSet::Kind;

// A browser closes a camera and opens it again as a call starts.
constexpr GstClockTime kLinger = 2 * GST_SECOND;
// Most cameras have started by then, and a recording need not begin with the backdrop.
constexpr GstClockTime kStartTime = GST_SECOND;
constexpr GstClockTime kBackdropPeriod = GST_SECOND / 15;
// A loopback device gives its next reader what its buffers still hold.
constexpr int kBackdropsBeforeRest = 8;
constexpr int kLeftButton = 1;
constexpr int kRightButton = 3;

bool isVirtualCamera(const Options &options)
{
    return options.pipewire || !options.loopback.empty();
}

Values withDefaultOutput(Values values)
{
    if (const Options options(values); !isVirtualCamera(options) && options.output.empty())
        values["window"] = "true";
    return values;
}

void checkFiles(const Options &options)
{
    std::error_code error;
    if (!options.input.empty() && !std::filesystem::is_regular_file(options.input, error))
        throw Failure("There is no file " + options.input + ".");
    for (const std::string &path : {options.input, options.background.image})
        if (std::filesystem::equivalent(path, options.output, error))
            throw Failure("The recording would overwrite " + path + ".");
}

} // namespace

Session::Session(const Values &saved, const Values &given, std::string nodeName)
    : values_(withDefaultOutput(overlay(saved, given))), options_(values_),
      lastImage_(options_.background.image), nodeName_(std::move(nodeName))
{
    checkFiles(options_);
    const bool inRealTime = options_.input.empty() || options_.window || isVirtualCamera(options_);
    if (options_.input.empty()) {
        openCamera(given);
        format_ = camera_->format();
    } else {
        file_ = std::make_unique<FileSource>(
            options_.input, inRealTime, [this](auto... frame) { keyer_->push(frame...); },
            options_.sound ? std::bind_front(&OutputSet::pushSound, &outputs_) : FrameHandler());
        format_ = file_->format();
        format_.resize(options_.camera.size.value_or(format_.size));
    }
    keyer_ = std::make_unique<Keyer>(format_, OutputSet::coloursFor(options_, format_), inRealTime,
                                     options_, std::bind_front(&OutputSet::push, &outputs_));
    addOutputs(options_, options_);
    if (given.contains("save"))
        saveSettings(values_);
    // With no virtual camera to keep alive, a camera that cannot start is a failure.
    nextBackdropAt_ = isVirtualCamera(options_) ? now() + (options_.output.empty() ? 0 : kStartTime)
                                                : GST_CLOCK_TIME_NONE;
    if (file_)
        file_->play();
}

Session::~Session()
{
    finish();
}

void Session::openCamera(const Values &given)
{
    CameraChoice &choice = options_.camera;
    if (!given.contains("device") && choice.device.starts_with('/') &&
        !std::filesystem::exists(choice.device)) {
        warn("The saved camera " + choice.device + " is not there, so another is used.");
        choice.device.clear();
        values_.erase("device");
    }
    camera_ = std::make_unique<CameraSource>(choice, isVirtualCamera(options_), options_.loopback,
                                             [this](auto... frame) { keyer_->push(frame...); });
}

/// `wanted` names the outputs. The recording comes last, so that no refusal can cost a file.
void Session::addOutputs(const Options &wanted, const Options &all)
{
    std::shared_ptr<Recorder> recorder;
    if (!wanted.output.empty()) {
        using Sound = Recorder::Sound;
        const bool hasSound = wanted.sound && (!file_ || (file_->hasSound() && outputs_.empty()));
        recorder = std::make_shared<Recorder>(wanted.output, format_,
                                              !hasSound ? Sound::None
                                              : file_   ? Sound::Pushed
                                                        : Sound::Microphone);
        if (wanted.sound && !hasSound)
            warn("There is no sound to record from " + all.input + ".");
    }
    if (!wanted.loopback.empty() &&
        (!outputs_.has(Kind::Loopback) || wanted.loopback != options_.loopback))
        outputs_.set(Kind::Loopback, std::make_shared<LoopbackCamera>(wanted.loopback));
    if (wanted.pipewire && !outputs_.has(Kind::PipeWire))
        outputs_.set(Kind::PipeWire, std::make_shared<PipeWireCamera>(nodeName_));
    if (wanted.window && !outputs_.window()) {
        outputs_.set(Kind::Window, std::make_shared<WindowOutput>());
        outputs_.window()->say(kKeyHelp);
    }
    if (Window *window = outputs_.window())
        window->setMirrored(all.mirror);
    if (recorder)
        outputs_.set(Kind::Recording, recorder);
}

void Session::apply(const Values &given)
{
    const Options wanted(given);
    Values values = overlay(values_, given);
    const Options options(values);
    if (!wanted.input.empty() || (file_ && wanted.camera != CameraChoice()))
        throw Failure("A running camera cannot change between a file and a device.");
    checkFiles(options);
    std::error_code error;
    if (outputs_.has(Kind::Recording) &&
        std::filesystem::equivalent(wanted.output, options_.output, error))
        throw Failure(wanted.output + " is being recorded already.");
    try {
        keyer_->configure(options);
        if (camera_ && options.camera != options_.camera)
            camera_->choose(options.camera);
        addOutputs(wanted, options);
    } catch (const Failure &) {
        keyer_->configure(options_);
        throw;
    }
    if (camera_)
        camera_->avoid(options.loopback);
    if (given.contains("stop-recording"))
        outputs_.set(Kind::Recording, nullptr);
    values_ = std::move(values);
    options_ = options;
    if (!options.background.image.empty())
        lastImage_ = options.background.image;
    quits_ |= given.contains("quit");
    if (given.contains("save"))
        saveSettings(values_);
}

bool Session::update()
{
    outputs_.update();
    if (Window *window = outputs_.window())
        for (const Window::Input &input : window->takeInputs())
            obey(input);
    if (camera_)
        updateCamera(*camera_);
    if (file_)
        file_->update();
    return keyer_->update() && !quits_ && !outputs_.empty();
}

void Session::updateCamera(CameraSource &camera)
{
    const GstClockTime time = now();
    if (outputs_.isRead())
        wantedUntil_ = time + kLinger;
    const bool wanted = time < wantedUntil_;
    camera.update(wanted);
    if (wanted)
        owedBackdrops_ = kBackdropsBeforeRest;
    if (camera.isLive()) {
        nextBackdropAt_ = 0;
    } else if (time >= nextBackdropAt_ && (owedBackdrops_ > 0 || outputs_.needsFirstFrame())) {
        owedBackdrops_ = std::max(owedBackdrops_ - 1, 0);
        nextBackdropAt_ = time + kBackdropPeriod;
        keyer_->pushBackdrop();
    }
}

void Session::obey(const Window::Input &input)
{
    if (input.kind == Window::Input::Kind::Move || input.kind == Window::Input::Kind::Release)
        return;
    if (input.button == kLeftButton)
        return keyer_->choose(input.point);
    if (input.button == kRightButton)
        return keyer_->chooseAutomatically();
    std::string text;
    try {
        KeyAction action = actionOf(input.key, options_, lastImage_);
        // A picture that cannot be read must not stop the next step.
        if (action.values.contains("image"))
            lastImage_ = pathOf(action.values["image"]);
        apply(action.values);
        text = action.text;
    } catch (const Failure &error) {
        text = error.what();
    }
    if (Window *window = outputs_.window(); window && !text.empty())
        window->say(text);
}

bool Session::finish()
{
    // Each stage may be waiting for the one after it.
    outputs_.closeAll();
    keyer_->stop();
    return !outputs_.hasFailed();
}

} // namespace mrf::tools::camera
