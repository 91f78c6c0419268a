# SPDX-License-Identifier: MIT
"""A sound track for the clip, with a click at one frame, and ways to find that again."""

import numpy as np

from support import FRAMES, RAW, TIMEOUT, Gst, run

RATE = 48000
CLICK = 12  # the frame


def click():
    samples = np.zeros(FRAMES * RATE // 25, "<i2")
    samples[CLICK * RATE // 25:][:480] = 20000 * np.cos(np.arange(480) / 8)
    return samples


def write_clip_with_sound(path):
    click().tofile("click.raw")
    run(f"gst-launch-1.0 filesrc location=in.rgb ! {RAW} ! jpegenc quality=95 ! qtmux name=m ! "
        f"filesink location={path} filesrc location=click.raw ! rawaudioparse num-channels=1 "
        f"sample-rate={RATE} ! queue ! m.")


def samples_of(sink):
    """All that comes to an appsink."""
    samples = []
    while sample := sink.emit("try-pull-sample", TIMEOUT * Gst.SECOND):
        samples.append(sample)
    return samples


def seconds_of(sample):
    return sample.get_segment().to_running_time(Gst.Format.TIME,
                                                sample.get_buffer().pts) / Gst.SECOND


def array_of(sample, kind):
    return np.frombuffer(sample.get_buffer().extract_dup(0, sample.get_buffer().get_size()), kind)


def click_time(samples):
    for sample in samples:
        if len(loud := np.flatnonzero(np.abs(array_of(sample, "<i2")) > 5000)):
            return seconds_of(sample) + loud[0] / RATE
    raise AssertionError("there is no click")


def decode(path, form="RGB"):
    """The times of a file's frames, the frames, and the time of its click."""
    # The sinks preroll: with async=false, decodebin can leave the pipeline paused for good.
    pipeline = Gst.parse_launch(
        f"filesrc location={path} ! decodebin name=d d. ! videoconvert ! "
        f"video/x-raw,format={form} ! queue ! appsink name=video sync=false "
        "d. ! audioconvert ! audio/x-raw,format=S16LE,channels=1,layout=interleaved ! queue ! "
        "appsink name=audio sync=false")
    pipeline.set_state(Gst.State.PLAYING)
    video, audio = (samples_of(pipeline.get_by_name(name)) for name in ("video", "audio"))
    pipeline.set_state(Gst.State.NULL)
    height = video[0].get_caps().get_structure(0).get_value("height")
    return (np.array([seconds_of(sample) for sample in video]),
            [array_of(sample, "u1").reshape(height, -1, len(form)) for sample in video],
            click_time(audio))
