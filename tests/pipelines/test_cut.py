# SPDX-License-Identifier: MIT
"""mrf-cut's marks, its redactions and its window."""

import shutil
from pathlib import Path

import numpy as np
from PIL import Image

from cut import CUT, H264, RAW_INPUT, CutTest, box_at, core, ffmpeg, frames
from support import (BUILD, FRAMES, HEIGHT, ROOT, SUBJECT, WIDTH, disc, iou, near,
                     needs_object_model, needs_opencv, picture, plugin_without_model, run)
from test_person import install_model

BLACK = (0, 0, 0)


class Scenes(CutTest):
    def film(self, pictures):
        np.array(pictures, "u1").tofile("in.rgb")
        ffmpeg(f"{RAW_INPUT} {H264} in.mp4")

    def keys(self, arguments):
        self.printed = self.cut(f"in.mp4 keys.mkv --matte {arguments}")
        return frames("keys.mkv")[..., 0]

    def mask_at(self, frame, mask):
        Image.fromarray(mask).save(f"{frame}.png")
        return f"--at {frame} --mask {frame}.png"


class Marks(Scenes):
    def test_a_mark_on_any_frame_spreads_both_ways(self):
        for mark in box_at(0), box_at(FRAMES - 1), self.mask_at(15, disc(15)):
            self.assertTracks(keys := self.keys(mark), least=0.9)
            self.assertEqual(len(keys), FRAMES)
        self.assertSame(keys[15] > 127, disc(15))
        self.assertIn("No stretch has low confidence", self.printed)

    def test_a_later_mark_corrects_the_frames_before_it_too(self):
        def bag(frame):
            part = np.zeros((HEIGHT, WIDTH), bool)
            part[80:112, 35 + 2 * frame:65 + 2 * frame] = True
            return part & ~disc(frame)

        self.film([np.where(bag(i)[..., None], (40, 200, 60), picture(i)) for i in range(FRAMES)])
        first = self.mask_at(0, disc(0) | bag(0))
        self.assertGreater(self.keys(first)[18][bag(18)].mean(), 200)
        keys = self.keys(f"{first} --at 20 --not 90,100")
        self.assertGreater(keys[0][bag(0)].mean(), 200)
        self.assertTracks(keys[17:], 17, 0.85)

    def test_subjects_have_their_own_marks(self):
        self.film([np.vstack([picture(i)[30:90], picture(i)[30:90, ::-1]]) for i in range(FRAMES)])
        keys = self.keys("--box 24,4,52,52 --subject 2 --at 29 --box 26,64,52,52")
        for i, key in enumerate(keys):
            self.assertGreater(iou(key, np.vstack([disc(i)[30:90], disc(i)[30:90, ::-1]])), 0.88)

    def test_an_absence_is_listed(self):
        self.film([picture(i if i < 10 or i > 19 else 999) for i in range(FRAMES)])
        keys = self.keys(f"{box_at(3)} {self.mask_at(15, disc(999))}")
        self.assertTracks(keys[:10])
        self.assertEqual(keys[11:20].max(), 0)
        self.assertTracks(keys[22:], 22)
        self.assertRegex(self.printed, r"frames (9|1[01])-[12]\d .*not found")

    def test_marks_are_saved_once_and_give_the_same_result_again(self):
        marks = f"--marks my.marks --at 0.4s --box 44,34,52,52 {self.mask_at(20, disc(20))}"
        first = self.keys(marks)
        saved = Path("my.marks").read_text()
        self.assertIn("at 0.4s\nbox 44,34,52,52\nat 20\nmask 20.png\n", saved)
        self.assertSame(self.keys(marks), first)
        self.assertSame(self.keys("--marks my.marks"), first)
        self.assertEqual(Path("my.marks").read_text(), saved)

    @needs_opencv
    def test_the_person_is_found_in_every_frame_of_every_shot(self):
        self.environment = plugin_without_model()
        install_model("user")
        other = [np.where(disc(i)[..., None], picture(i), picture(i) // 2 + (60, 130, 150))[:, ::-1]
                 for i in range(15)]
        self.film([picture(i) for i in range(15)] + other)
        keys = self.keys("--at 5 --person")
        self.assertTracks(keys[:15])
        self.assertTracks(keys[15:, :, ::-1])

    def test_without_the_object_model_it_says_how_to_get_that(self):
        self.environment = plugin_without_model()
        self.assertTracks(self.keys(f"{box_at(9)} --quality best"))
        self.assertRegex(self.printed, "mrf-get-model object|needs oneDNN")

    @needs_object_model
    def test_with_the_object_model_one_click_is_enough(self):
        keys = self.keys("--quality balanced --from 8 --to 18 --at 13 --point 76,60")
        self.assertTracks(keys, 8, 0.9)

    def test_the_script_runs_it_from_a_clone(self):
        # Nothing is built or installed here, since other tests use that build.
        for name in "meson", "ninja", "apt-get":
            Path(name).symlink_to(shutil.which("true"))
        run(f"{ROOT}/examples/mrf-cut.sh in.mp4 out.mkv --quality fast {box_at(9)}",
            PATH=f"{Path.cwd()}:/usr/bin:/bin", BUILD_DIR=str(BUILD))
        self.assertTracks(frames("out.mkv")[..., 3])


class Redaction(Scenes):
    def test_it_hides_the_subject_within_the_span_only(self):
        for how in "", "=pixelate", "=black":
            self.cut(f"in.mp4 --redact{how} out.mkv --from 5 --to 24 {box_at(12)}")
            before, after = frames("in.mp4").astype(int), frames("out.mkv")
            self.assertEqual(len(after), FRAMES)
            for i in range(FRAMES):
                change = np.abs(after[i] - before[i])[..., :3].max(-1)
                if 5 <= i <= 24:
                    detail = np.abs(np.diff(after[i, ..., 1].astype(int), append=0))
                    self.assertLess(np.median(detail[core(i)]), 3)
                    self.assertGreater(change[disc(i)].mean(), 8)
                    self.assertLess(change[:12].max(), 8)
                else:
                    self.assertLess(change.mean(), 2)

    def test_nothing_shows_behind_a_post_or_in_fast_motion(self):
        post = np.zeros((HEIGHT, WIDTH, 1), bool)
        post[:, 66:96] = True
        for name, pictures in {
            "post": [np.where(post, (90, 90, 90), picture(2 * i - 12)) for i in range(FRAMES)],
            "fast": [picture(15 + round(25 * np.sin(i / 3))) for i in range(FRAMES)],
        }.items():
            self.film(pictures)
            mark = self.mask_at(1, near(pictures[1], SUBJECT))
            self.cut(f"in.mp4 out.mp4 --redact=black {mark}")
            for i, frame in enumerate(frames("out.mp4")):
                self.assertTrue(near(frame, BLACK)[near(pictures[i], SUBJECT)].all(), f"{name} {i}")
                self.assertLess((frame[..., :3].max(-1) < 20).mean(), 0.45)


class Window(Scenes):
    """The window is twice the size of the clip."""

    def setUp(self):
        super().setUp()
        self.start_display(2 * WIDTH, 2 * HEIGHT)
        self.process = self.start(f"{CUT} in.mp4 out.mkv --quality fast --pick --marks my.marks")
        self.wait_for(lambda: self.shows(0))

    def shows(self, frame):
        """By the disc's lower half, which the help does not cover."""
        return iou(near(self.screenshot()[150::2, ::2], SUBJECT) * 255, disc(frame)[75:]) > 0.85

    def send(self, commands, condition):
        self.input_until(f"mousemove 300 200 {commands}", condition)

    def has_ended(self):
        return self.process.poll() is not None

    def has_red_dot(self):
        return near(self.screenshot()[200, 300], (255, 0, 0))

    def test_it_steps_scrubs_marks_and_undoes(self):
        self.send("key Return End", lambda: self.shows(FRAMES - 1))
        self.send("mousemove 112 235 click 1", lambda: self.shows(10))
        self.send("mousemove 112 235 click 1 key Right Right", lambda: self.shows(12))
        plain = self.screenshot().astype(int)
        self.send("mousemove 96 68 mousedown 1 mousemove 198 170 mouseup 1",
                  lambda: np.abs(self.screenshot() - plain)[::2, ::2][core(12)].mean() > 10)
        self.send("click 3", self.has_red_dot)
        self.send("key u", lambda: not self.has_red_dot())
        self.send("key Return", self.has_ended)
        self.assertEqual(self.process.returncode, 0)
        self.assertTrue(Path("my.marks").read_text().endswith("at 12\nbox 48,34,52,52\n"))
        self.assertTracks(frames("out.mkv")[..., 3], least=0.9)

    def test_escape_writes_nothing(self):
        self.send("key Escape", self.has_ended)
        self.assertEqual(self.process.returncode, 1)
        self.assertEqual([*Path().glob(".*"), *Path().glob("out*"), *Path().glob("my*")], [])
