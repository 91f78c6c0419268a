# SPDX-License-Identifier: MIT
"""mrfbackground with a video on backdrop_sink."""

import numpy as np
from PIL import Image

from support import (BEACH, FRAMES, HEIGHT, PERIOD, SUBJECT, VIDEO, WIDTH, ClipTest, Gst, Player,
                     disc, iou, near, play, run)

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

    def test_a_slide_is_shown_whole_on_the_colour(self):
        slide = np.full((40, 160, 3), BEACH, "u1")
        slide.tofile("slide.rgb")
        Image.fromarray(slide).save("slide.png")
        video = "filesrc location=slide.rgb ! rawvideoparse format=rgb width=160 height=40"
        for source in f"{video} ! b.backdrop_sink", "":
            for form in "I420", "v210", "BGRx":
                with self.subTest(source=source, form=form):
                    frame = play(f"{source} {KEYED} ! mrfbackground name=b mode=image fit=contain "
                                 f"location=slide.png ! video/x-raw,format={form} ! {TO_RGB}")[0]
                    self.assertTrue(near(frame[42:78, -9:], BEACH).all())
                    self.assertTrue(near(frame[np.r_[:38, 82:120], -9:], (0, 255, 0)).all())

    def test_a_backdrop_is_softened_and_the_subject_is_not(self):
        sharp, soft = (play(behind("videotestsrc pattern=checkers-4 ! video/x-raw,width=160,"
                                   "height=120").replace("name=b",
                                                         f"name=b backdrop-blur={blur}"))[3]
                       for blur in (0, 1))
        self.assertLess(soft[:20, :, 0].std(), sharp[:20, :, 0].std() / 4)
        self.assertSame(soft[50:70, 46:66], sharp[50:70, 46:66])

    def test_a_backdrop_is_upright_whatever_its_tag(self):
        upright = np.zeros((120, 160, 3), "u1")
        upright[:40, 110:] = BEACH
        for turns in range(4):
            stored = np.rot90(upright, turns)
            stored.tofile("turned.rgb")
            for form in "YUY2", "I420_10LE":
                with self.subTest(turns=turns, form=form):
                    frame = play(behind(
                        "filesrc location=turned.rgb ! rawvideoparse format=rgb "
                        f"width={stored.shape[1]} height={stored.shape[0]} ! videoconvert ! "
                        f"video/x-raw,format={form} ! taginject "
                        f"tags=image-orientation=rotate-{90 * turns}",
                        f"video/x-raw,format={form}"))[0]
                    self.assertGreater(iou(near(frame, BEACH) * 255, near(upright, BEACH)), 0.9)

    def test_the_video_goes_on_through_gaps_over_the_last_backdrop(self):
        player = Player(behind("appsrc name=backdrop format=time caps=video/x-raw,format=RGB,"
                               "width=4,height=4,framerate=25/1"))
        with player:
            buffer = Gst.Buffer.new_wrapped(bytes(BEACH) * 16)
            buffer.pts, buffer.duration = 0, PERIOD
            player.pipeline.get_by_name("backdrop").emit("push-buffer", buffer)
            player.pull()
            pad = player.pipeline.get_by_name("b").get_static_pad("backdrop_sink")
            for first in 1, 10, 20:
                pad.send_event(Gst.Event.new_gap(first * PERIOD, 10 * PERIOD))
            self.assertTrue(near(player.rest()[:, 5, 5], BEACH).all())
            self.assertIsNone(player.pipeline.get_bus().pop_filtered(Gst.MessageType.WARNING))

    def test_the_pad_can_be_released_while_its_source_runs(self):
        live = "videotestsrc is-live=true pattern=solid-color foreground-color={} ! video/x-raw"
        player = Player(behind(live.format(0xfff000f0), video=live.format(0) + ",format=RGBA"))
        with player:
            while not near(player.pull(), BEACH).all():
                pass
            element = player.pipeline.get_by_name("b")
            element.release_request_pad(element.get_static_pad("backdrop_sink"))
            self.assertFalse(near([player.pull() for _ in range(12)][-1], BEACH).any())
            self.assertIsNone(player.pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR))
