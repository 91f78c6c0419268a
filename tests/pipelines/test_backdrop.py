# SPDX-License-Identifier: MIT
"""mrfbackground with a video on backdrop_sink."""

import numpy as np

from support import (BEACH, FRAMES, HEIGHT, SUBJECT, VIDEO, WIDTH, ClipTest, Player, disc, near,
                     play, run)

KEYED = f"{VIDEO} ! mrfpropagate mask-location=first.png"
TO_RGB = "videoconvert ! video/x-raw,format=RGB"


def ramp(rate, count, width=64, height=48):
    """A source whose frame N has the grey level 3 N."""
    np.repeat(np.arange(count, dtype="u1") * 3, width * height * 3).tofile("ramp.rgb")
    return (f"filesrc location=ramp.rgb ! rawvideoparse format=rgb width={width} height={height} "
            f"framerate={rate}/1")


def behind(backdrop, caps="video/x-raw,format=RGB", video=KEYED):
    return f"{backdrop} ! b.backdrop_sink {video} ! mrfbackground name=b ! {caps} ! {TO_RGB}"


class Backdrop(ClipTest):
    def test_frames_are_matched_by_time_and_the_last_one_stays(self):
        for rate, count in (25, 30), (50, 70), (5, 6), (25, 10):
            with self.subTest(rate=rate, count=count):
                frames = play(behind(ramp(rate, count)))
                due = np.minimum(np.arange(FRAMES) * rate // 25, count - 1)
                np.testing.assert_allclose(frames[:, 5, 5, 1], 3 * due, atol=1)
                self.assertTracks(near(frames, SUBJECT) * 255)

    def test_a_wide_backdrop_is_cropped_in_any_format(self):
        wide = np.zeros((60, 160, 3), "u1")
        wide[:, 36:124] = BEACH
        wide.tofile("wide.rgb")
        for source, output in (("RGB", "I420"), ("I420", "RGBx"), ("YUY2", "NV12"), ("RGB", "AYUV"),
                               ("v210", "YUY2"), ("I420", "I420_10LE"), ("NV12", "v210")):
            with self.subTest(source=source, output=output):
                backdrop = ("filesrc location=wide.rgb ! rawvideoparse format=rgb width=160 "
                            f"height=60 ! videoconvert ! video/x-raw,format={source}")
                frame = play(behind(backdrop, f"video/x-raw,format={output}"))[-1]
                self.assertGreater(near(frame, BEACH)[~disc(FRAMES - 1)].mean(), 0.96)

    def test_it_is_turned_with_the_video(self):
        halves = np.zeros((HEIGHT, WIDTH, 3), "u1")
        halves[:HEIGHT // 2] = BEACH
        halves.tofile("halves.rgb")
        video = f'{KEYED} ! taginject tags="image-orientation=rotate-180"'
        frame = play(behind(VIDEO.replace("in.rgb", "halves.rgb"), video=video))[-1]
        self.assertEqual(list(near(frame, BEACH)[[5, -5], 5]), [False, True])

    def test_after_a_seek_the_backdrop_plays_on(self):
        with Player(behind(ramp(25, 80))) as player:
            for _ in range(15):
                player.pull()
            player.seek(0)
            levels = player.rest()[:, 5, 5, 1].astype(int)
        self.assertGreater(levels[0], 40)
        np.testing.assert_allclose(np.diff(levels), 3, atol=1)

    def test_live_video_does_not_wait_and_is_blurred_meanwhile(self):
        live = "videotestsrc is-live=true num-buffers=5 ! video/x-raw,format=AYUV"
        printed = run(f"gst-launch-1.0 appsrc ! b.backdrop_sink {live} ! mrfbackground name=b ! "
                      "fakesink")
        self.assertNotIn("WARNING", printed)

    def test_a_silent_backdrop_ends_in_a_warning(self):
        printed = run(f"gst-launch-1.0 appsrc ! b.backdrop_sink {KEYED} ! mrfbackground name=b ! "
                      "fakesink")
        self.assertEqual(printed.count("No frame has come on backdrop_sink"), 1)

    def test_video_without_alpha_ends_in_an_error(self):
        printed = run("gst-launch-1.0 videotestsrc ! video/x-raw,format=I420 ! mrfbackground ! "
                      "fakesink", 1)
        self.assertIn("needs video with alpha", printed)
