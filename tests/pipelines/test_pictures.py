# SPDX-License-Identifier: MIT
"""Backdrop files and locations, as an application meets them."""

import os
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from support import BEACH, HEIGHT, VIDEO, WIDTH, ClipTest, Player, near, play, run

CLEAR = "videotestsrc pattern=solid-color foreground-color=0 ! video/x-raw,format={},width={}," \
        "height={} ! mrfbackground name=back mode=image"
RGB = "videoconvert ! video/x-raw,format=RGBx"


def backdrop(location, size=(WIDTH, HEIGHT), form="RGBA"):
    return Player(f"{CLEAR.format(form, *size)} location={location} ! {RGB}")


class Pictures(ClipTest):
    def test_a_backdrops_alpha_shows_the_colour_as_that_changes(self):
        pixels = np.full((HEIGHT, WIDTH, 4), (200, 0, 0, 255), "u1")
        pixels[:, 50:, 3], pixels[:, 110:, 3] = 128, 0
        Image.fromarray(pixels).resize((2 * WIDTH, 2 * HEIGHT), Image.NEAREST).save("glass.png")
        for form in "RGBA", "A420", "A422_10LE":
            with self.subTest(form), backdrop("glass.png color=0xc8", form=form) as player:
                first = player.pull()
                player.pipeline.get_by_name("back").set_property("color", 0xc800)
                later = [player.pull() for _ in range(6)][-1]
                for frame, colour in (first, (0, 0, 200)), (later, (0, 200, 0)):
                    expected = [(200, 0, 0), np.add(colour, (200, 0, 0)) / 2, colour]
                    np.testing.assert_allclose(frame[60, [20, 80, 140], :3], expected, atol=4)

    def test_a_panorama_is_cropped_to_its_middle(self):
        panorama = Image.new("RGB", (30000, 120))
        panorama.paste(BEACH, (14800, 0, 15200, 120))
        panorama.save("panorama.jpg")
        with backdrop("panorama.jpg") as player:
            self.assertTrue(near(player.pull(), BEACH).all())

    def test_a_photo_is_decoded_again_for_frames_that_need_more_of_it(self):
        stripes = np.tile(np.array([0, 255], "u1"), (2160, 1920))
        Image.fromarray(stripes).save("stripes.png")
        with backdrop("stripes.png", (3840, 16)) as player:
            self.assertSame(player.pull()[..., 0], stripes[:16])

    def test_108_megapixels_take_under_100_megabytes(self):
        Image.new("L", (12000, 9000), 200).save("huge.jpg")
        printed = run([sys.executable, "-c", f"""if True:
            import resource, subprocess
            subprocess.run('''gst-launch-1.0 -q {CLEAR.format("A420", 1920, 1080)}
                location=huge.jpg ! fakesink num-buffers=2'''.split(), check=True)
            print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""])
        self.assertLess(int(printed) * 1024, 100e6)

    def test_every_location_takes_a_uri_and_a_tilde(self):
        os.mkdir("my café")
        os.rename("first.png", "my café/first #1.png")
        path = Path("my café/first #1.png").resolve()
        for location in path.as_uri(), f"file://{path}", f"file://localhost{path.as_uri()[7:]}":
            with self.subTest(location):
                self.assertTracks(
                    play(f'{VIDEO} ! mrfpropagate output=mask mask-location="{location}"'))
        path.rename("first.png")
        Image.new("RGB", (WIDTH, HEIGHT), "red").save("strokes.png")
        run(f"gst-launch-1.0 {VIDEO} ! mrfpropagate mask-location=~/first.png "
            "strokes-location=~/strokes.png ! mrfbackground mode=image location=~/beach.jpg ! "
            "fakesink", HOME=os.getcwd())

    def test_a_location_that_is_no_local_file_is_explained(self):
        for location, cause in (("https://example.invalid/a.png", "a path or a file: URI"),
                                ("file://other.invalid/a.png", "another host"),
                                ("file:///gone.png", '"file:///gone.png": No such file')):
            self.assertIn(cause, run(f"gst-launch-1.0 {VIDEO} ! mrfpropagate "
                                     f"mask-location={location} ! fakesink", 255))
