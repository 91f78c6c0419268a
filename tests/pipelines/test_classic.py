# SPDX-License-Identifier: MIT
"""The classic method behind each of the element's pads, outputs and settings."""

from pathlib import Path

import numpy as np
from support import FRAMES, HEIGHT, VIDEO, WIDTH, ClipTest, Player, disc, picture, play

CLASSIC = "mrfpropagate name=m method=classic"
BY_FILE = f"{VIDEO} ! {CLASSIC} mask-location=first.png"
BY_PAD = f"filesrc location=first.png ! pngdec ! m.mask_sink {VIDEO} ! {CLASSIC}"


class Classic(ClipTest):
    def test_either_seed_gives_the_same_matte_on_every_output(self):
        matte = play(f"{BY_FILE} output=mask")
        self.assertEqual(len(matte), FRAMES)
        self.assertTracks(matte, least=0.9)
        for launch in (BY_FILE, BY_PAD):
            self.assertSame(play(f"{launch} output=mask"), matte)
            self.assertSame(play(f"{launch} ! video/x-raw,format=RGBA")[..., 3], matte)
            self.assertSame(play(f"{launch} ! queue ! fakesink m.mask_src ! queue"), matte)

    def test_the_overlay_marks_the_subject_alone(self):
        for launch in (BY_FILE, BY_PAD):
            last = play(f"{launch} output=overlay ! videoconvert ! video/x-raw,format=RGB")[-1]
            marked = np.abs(last.astype(int) - picture(FRAMES - 1)).max(axis=-1) > 8
            subject = disc(FRAMES - 1)
            self.assertGreater(marked[subject].mean(), 0.9)
            self.assertLess(marked[~subject].mean(), 0.05)

    def test_a_seek_back_repeats_the_matte(self):
        with Player(f"{BY_FILE} output=mask") as player:
            first = player.rest()
            player.seek(0)
            self.assertSame(player.rest(), first)

    def test_a_later_mask_replaces_the_subject(self):
        masks = [disc(frame) != (frame >= 10) for frame in range(11)]
        Path("masks.grey").write_bytes((np.array(masks) * 255).astype("u1").tobytes())
        matte = play(
            f"filesrc location=masks.grey ! rawvideoparse format=gray8 width={WIDTH} "
            f"height={HEIGHT} framerate=25/1 ! m.mask_sink {VIDEO} ! {CLASSIC} output=mask"
        )
        self.assertTracks(matte[:10])
        self.assertTracks(255 - matte[10:], first=10)

    def test_its_settings_take_effect(self):
        matte = play(f"{BY_FILE} output=mask")
        coarse = play(f"{BY_FILE} output=mask superpixels=60")
        self.assertTracks(coarse)
        self.assertFalse(np.array_equal(coarse, matte))
        # So wide a kernel ignores colour, and the subject is blurred away.
        self.assertEqual(play(f"{BY_FILE} output=mask kernel-size=1000")[-1].max(), 0)
