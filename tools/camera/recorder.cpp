// SPDX-License-Identifier: MIT

#include "recorder.h"

#include <cerrno>
#include <filesystem>
#include <utility>

#include <unistd.h>

namespace mrf::tools::camera {
namespace {

constexpr GstClockTime kFinishTime = 10 * GST_SECOND;
constexpr int kStandardHeight = 576;

/// Empty if there is none.
std::string h264Encoder()
{
    if (hasElement("x264enc"))
        return "x264enc speed-preset=veryfast tune=zerolatency pass=qual quantizer=20 "
               "bitrate=20000 "
               "key-int-max=30";
    if (hasElement("openh264enc") && hasElement("h264parse"))
        return "openh264enc bitrate=8000000 gop-size=30 ! h264parse";
    return "";
}

bool isVp8(const std::string &path)
{
    return extensionOf(path) == ".webm" || (extensionOf(path) == ".mkv" && h264Encoder().empty());
}

std::string muxerFor(const std::string &extension)
{
    // Without fragments, nothing can be played until the index is written at the end.
    const std::string fragments = " fragment-duration=500";
    if (extension == ".mp4")
        return "mp4mux" + fragments;
    if (extension == ".mov")
        return "qtmux" + fragments;
    if (extension == ".mkv" || extension == ".webm")
        return extension == ".mkv" ? "matroskamux" : "webmmux";
    throw Failure("The name of a recording must end in .mp4, .mov, .mkv or .webm.");
}

std::string soundEncoderFor(const std::string &extension)
{
    if (extension == ".webm" || extension == ".mkv")
        return hasElement("opusenc") ? "opusenc bitrate=128000" : "vorbisenc";
    for (const std::string name : {"avenc_aac", "fdkaacenc", "voaacenc"})
        if (hasElement(name.c_str()))
            return name + " bitrate=160000";
    throw Failure("There is no AAC encoder. Install gstreamer1.0-libav, or record to .mkv.");
}

std::string describe(const std::string &path, const VideoFormat &format, Recorder::Sound sound)
{
    const std::string extension = extensionOf(path);
    const std::string muxer = muxerFor(extension);
    const std::string encoder =
        isVp8(path) ? "vp8enc deadline=1 cpu-used=8 target-bitrate=6000000 keyframe-max-dist=30"
                    : h264Encoder();
    if (encoder.empty())
        throw Failure("There is no H.264 encoder for " + extension +
                      ". Install GStreamer's x264 or OpenH264 plugin (on Debian, "
                      "gstreamer1.0-plugins-ugly), or record to .webm.");
    // A second of frames lets the disk stall without holding up a call.
    std::string launch =
        "appsrc name=in format=time max-bytes=0 max-buffers=30 block=true ! videoconvert ! " +
        Recorder::coloursFor(path, format) + " ! " + encoder + " ! queue ! " + muxer +
        " name=mux ! filesink name=sink buffer-mode=unbuffered async=false";
    if (sound == Recorder::Sound::None)
        return launch;
    return launch +
           (sound == Recorder::Sound::Pushed ? " appsrc format=time max-bytes=0"
                                             : " autoaudiosrc") +
           " name=sound ! queue max-size-buffers=0 max-size-time=0 ! audioconvert ! audioresample "
           "! "
           "audio/x-raw,rate=48000,channels=[1,2] ! " +
           soundEncoderFor(extension) + " ! queue ! mux.";
}

void checkWritable(const std::string &path)
{
    const std::filesystem::path folder = std::filesystem::path(path).parent_path();
    if (std::filesystem::is_directory(path))
        throw Failure(path + " is a folder.");
    if (access(std::filesystem::exists(path) ? path.c_str() : folder.c_str(), W_OK) != 0)
        throw Failure("Cannot write " + path + ": " + g_strerror(errno) + ".");
}

/// With no microphone, autoaudiosrc only warns, and gives silence.
void checkMicrophone()
{
    const Pipeline pipeline("autoaudiosrc ! fakesink");
    gst_element_set_state(pipeline.get(), GST_STATE_READY);
    if (pipeline.pop(0, GST_MESSAGE_ERROR | GST_MESSAGE_WARNING))
        throw Failure("No microphone was found. Check the sound settings, or leave out --sound.");
}

} // namespace

Recorder::Recorder(std::string path, const VideoFormat &format, Sound sound)
    : path_(std::move(path)), sound_(sound), pipeline_(describe(path_, format, sound))
{
    checkWritable(path_);
    if (sound == Sound::Microphone)
        checkMicrophone();
    g_object_set(pipeline_["sink"], "location", path_.c_str(), nullptr);
}

std::string Recorder::coloursFor(const std::string &path, const VideoFormat &format)
{
    return std::string("video/x-raw,format=I420,colorimetry=") +
           (isVp8(path) || format.size.height <= kStandardHeight ? "bt601" : "bt709");
}

void Recorder::push(GstSample *sample, GstClockTime time)
{
    std::unique_lock lock(mutex_);
    if (closed_)
        return;
    const GstClockTime zero = zero_.value_or(sound_ == Sound::Pushed ? 0 : time);
    if (!std::exchange(zero_, zero)) {
        // The microphone's times then count from the first frame's capture too.
        gst_element_set_start_time(pipeline_.get(), GST_CLOCK_TIME_NONE);
        gst_element_set_base_time(pipeline_.get(), zero);
        pipeline_.play();
    }
    lock.unlock();
    pushAt(pipeline_["in"], sample, time - std::min(zero, time));
}

void Recorder::pushSound(GstSample *sample, GstClockTime time) const
{
    if (sound_ == Sound::Pushed)
        pushAt(pipeline_["sound"], sample, time);
}

bool Recorder::update()
{
    if (const Owned<GstMessage> end = pipeline_.poll(); end && end->type == GST_MESSAGE_ERROR)
        fail(end.get());
    return true;
}

void Recorder::close()
{
    {
        const std::lock_guard lock(mutex_);
        if (std::exchange(closed_, true) || !zero_)
            return;
    }
    pushAt(pipeline_["in"], nullptr, 0);
    pushSound(nullptr, 0);
    if (sound_ == Sound::Microphone)
        gst_element_send_event(pipeline_["sound"], gst_event_new_eos());
    const Owned<GstMessage> end = pipeline_.pop(kFinishTime, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    if (!end || end->type == GST_MESSAGE_ERROR)
        fail(end.get());
    pipeline_.stop();
}

void Recorder::fail(GstMessage *message)
{
    const std::lock_guard lock(mutex_);
    closed_ = true;
    pipeline_.stop();
    throw Failure("The recording " + path_ +
                  " ends early: " + (message ? errorOf(message)->message : "it did not finish."));
}

} // namespace mrf::tools::camera
