# SPDX-License-Identifier: MIT
"""The elements among stock sources, decoders, mixers and sinks."""

from pathlib import Path

import numpy as np
from PIL import Image

from support import (BUILD, FRAMES, HEIGHT, PERIOD, VIDEO, WIDTH, ClipTest, Gst, Player, disc,
                     play, run)

MATTE = "mrfpropagate name=m output=mask"
FILE = "filesrc location=in.mp4 ! decodebin"
STILL = "filesrc location=first.png ! pngdec"
LIVE = f"videotestsrc is-live=true ! video/x-raw,width={WIDTH},height={HEIGHT},framerate=25/1"


class Seeds(ClipTest):
    def test_pad_and_property_give_the_same_output(self):
        expected = play(f"{FILE} ! {MATTE} mask-location=first.png")
        self.assertEqual(len(expected), FRAMES)
        self.assertTracks(expected)
        for more in ("", "! imagefreeze", "! identity sleep-time=300000",
                     "! videoconvert ! video/x-raw,format=I420"):
            with self.subTest(more):
                self.assertSame(play(f"{STILL} {more} ! m.mask_sink {FILE} ! {MATTE}"), expected)

    def test_every_png_and_jpeg_reads_alike_through_stock_decoders(self):
        masks = BUILD / "tests/masks"
        video = "videotestsrc num-buffers=1 ! video/x-raw,width=128,height=96"
        paths = {*masks.glob("exact/*.png"), *masks.glob("soft/*.png"), *masks.glob("soft/*.jpg")}
        paths.remove(masks / "exact/sixteen-bit-rgb.png")  # pngdec 1.22.0 shifts its channels
        paths.remove(masks / "exact/void-white.png")  # only its palette says that white is void
        for path in sorted(paths):
            with self.subTest(path.name):
                decoder = "pngdec" if path.suffix == ".png" else "jpegdec"
                mask = f'filesrc location="{path}" ! {decoder}'
                by_pad = play(f"{mask} ! m.mask_sink {video} ! {MATTE}")
                by_file = play(f'{video} ! {MATTE} mask-location="{path}"')
                if decoder == "jpegdec":  # it has a faster transform, and no chroma upsampling
                    self.assertLess(((by_pad > 127) != (by_file > 127)).sum(), 60)
                else:
                    self.assertSame(by_pad, by_file)

    def test_a_missing_mask_stops_the_pipeline_and_is_named(self):
        printed = run(f"gst-launch-1.0 {VIDEO} ! mrfpropagate mask-location=gone.png ! fakesink",
                      255)
        self.assertIn('"gone.png": No such file', printed)

    def test_bad_files_are_refused_under_a_memory_cap(self):
        for path in (BUILD / "tests/masks/bad").iterdir():
            with self.subTest(path.name):
                printed = run(f"prlimit --data={128 << 20} gst-launch-1.0 fakesrc ! "
                              f"mrfpropagate 'mask-location={path}' ! fakesink", 255)
                self.assertIn(f'Could not read the mask "{path}"', printed)

    def test_no_seed_gives_one_warning(self):
        printed = run(f"gst-launch-1.0 {VIDEO} ! mrfpropagate ! fakesink")
        self.assertEqual(printed.count("WARNING"), 1)
        self.assertIn("mask-location", printed)

    def test_debug_output_shows_when_and_why_the_subject_was_lost(self):
        Image.new("L", (WIDTH, HEIGHT)).save("empty.png")
        with open("in.rgb", "ab") as clip:
            clip.write(bytes(WIDTH * HEIGHT * 3))
        cut = f"0:00:{FRAMES * PERIOD / Gst.SECOND:012.9f}"
        for mask, line in (("empty.png", "lost at 0:00:00.000000000: the seed marks nothing"),
                           ("first.png", f"lost at {cut}: the image changed abruptly")):
            with self.subTest(mask):
                printed = run(f"gst-launch-1.0 {VIDEO} ! {MATTE} mask-location={mask} ! fakesink",
                              GST_DEBUG="mrfpropagate:4")
                self.assertIn(line, printed)


class Seeks(ClipTest):
    def test_a_seek_back_repeats_the_output_even_after_the_end(self):
        for seed in (f"{FILE} ! {MATTE} mask-location=first.png",
                     f"{STILL} ! m.mask_sink {FILE} ! {MATTE}",
                     f"{STILL} ! imagefreeze ! m.mask_sink {FILE} ! {MATTE}"):
            with self.subTest(seed), Player(seed) as player:
                first = player.rest()
                player.seek(15)
                player.pull()
                player.seek(0)
                self.assertSame(player.rest(), first)

    def test_a_stream_of_masks_follows_a_seek(self):
        # Masks of something else than the subject, so that only they can explain the output.
        masks = np.array([disc(frame)[:, ::-1] for frame in range(FRAMES)], "u1") * 255
        masks.tofile("masks.raw")
        source = f"filesrc location=masks.raw ! rawvideoparse format=gray8 width={WIDTH} " \
            f"height={HEIGHT} framerate=25/1 ! identity sleep-time=5000"
        with Player(f"{source} ! m.mask_sink {FILE} ! {MATTE}") as player:
            player.pull()
            for frame in (20, 5):
                player.seek(frame)
                keys = player.rest()
                self.assertEqual(len(keys), FRAMES - frame)
                self.assertTracks(keys[:, :, ::-1], frame, 0.9)

    def test_masks_and_video_may_share_a_source(self):
        launch = "videotestsrc pattern=ball num-buffers=500 ! video/x-raw,format=GRAY8," \
            f"framerate=25/1 ! tee name=t ! queue ! m.mask_sink t. ! queue ! {MATTE}"
        with Player(launch) as player:
            first = [player.pull() for _ in range(3)]
            player.seek(0)
            self.assertSame([player.pull() for _ in range(3)], first)

    def test_a_loop_repeats_the_output(self):
        with Player(f"{FILE} ! {MATTE} mask-location=first.png", "sync=false") as player:
            player.pull()
            player.seek(0, Gst.SeekFlags.FLUSH | Gst.SeekFlags.SEGMENT)
            bus = player.pipeline.get_bus()
            self.assertTrue(bus.timed_pop_filtered(60 * Gst.SECOND, Gst.MessageType.SEGMENT_DONE))
            player.seek(0, Gst.SeekFlags.NONE)
            keys = player.rest()
        self.assertEqual(len(keys), 2 * FRAMES)
        self.assertSame(keys[:FRAMES], keys[FRAMES:])

    def test_both_outputs_follow_one_seek(self):
        launch = f"{FILE} ! {MATTE} mask-location=first.png m.src ! queue ! fakesink " \
            "m.mask_src ! queue"
        with Player(launch) as player:
            first = player.rest()
            player.seek(0)
            self.assertSame(player.rest(), first)


class Live(ClipTest):
    def test_the_background_never_shows_before_a_late_mask(self):
        with Player(f"appsrc name=masks format=time ! m.mask_sink {LIVE} ! {MATTE}") as player:
            for _ in range(10):
                self.assertEqual(player.pull().max(), 0)
            caps = Gst.Caps.from_string(f"video/x-raw,format=GRAY8,width={WIDTH},height={HEIGHT}")
            mask = Gst.Buffer.new_wrapped((disc(0) * 255).astype("u1").tobytes())
            source = player.pipeline.get_by_name("masks")
            source.emit("push-sample", Gst.Sample.new(mask, caps, None, None))
            self.assertTrue(any(player.pull().max() == 255 for _ in range(50)))

    def test_a_png_cuts_a_live_stream(self):
        # The disc stands still, since the mask may come a few frames late.
        camera = f"{VIDEO} ! imagefreeze is-live=true"
        with Player(f"{STILL} ! m.mask_sink {camera} ! {MATTE}") as player:
            first = next(key for _ in range(50) if (key := player.pull()).any())
        self.assertTracks([first])

    def test_overload_drops_frames_instead_of_falling_behind(self):
        launch = f"{LIVE} ! {MATTE} mask-location=first.png ! identity sleep-time=100000"
        with Player(launch, "qos=true") as player:
            for _ in range(20):
                stamp = player.sink.emit("pull-sample").get_buffer().pts
            # A machine that is busy drops more, never fewer.
            self.assertGreater(stamp, 35 * PERIOD)
            tracker = player.pipeline.get_by_name("m")
            self.assertEqual(tracker.get_property("state").value_nick, "tracking")


class Colour(ClipTest):
    def test_a_camera_gives_one_matte_and_keeps_its_levels_however_it_is_decoded(self):
        mjpeg = f"{VIDEO} ! videoconvert ! video/x-raw,format=Y42B ! jpegenc quality=95"
        rgba = "videoconvert ! video/x-raw,format=RGBA"
        keys = []
        for source in (f"{mjpeg} ! jpegdec", f"{mjpeg} ! jpegparse ! avdec_mjpeg",
                       f"{VIDEO} ! videoconvert ! video/x-raw,format=YUY2"):
            with self.subTest(source):
                keyed = play(f"{source} ! mrfpropagate mask-location=first.png ! {rgba}")
                keys.append(keyed[..., 3] > 127)
                self.assertLess((keys[-1] != keys[0]).sum() / keys[0].sum(), 0.05)
                shift = (keyed - play(f"{source} ! {rgba}").astype(int))[..., :3]
                for part in (keys[-1], ~keys[-1]):
                    self.assertLess(np.abs(shift[part].mean(axis=0)).max(), 2.5)

    def test_compositor_blends_half_white_over_grey_to_160(self):
        size = f"width={WIDTH},height={HEIGHT}"
        mixed = play(
            f"videotestsrc num-buffers=1 pattern=solid-color foreground-color=0xff404040 ! "
            f"video/x-raw,format=BGRA,{size} ! mix.sink_0 "
            f"videotestsrc num-buffers=1 pattern=solid-color foreground-color=0x80ffffff ! "
            f"video/x-raw,format=BGRA,{size} ! mrfpropagate mask-location=first.png ! mix.sink_1 "
            "compositor name=mix ! video/x-raw,format=BGRA"
        )[0]
        self.assertAlmostEqual(int(mixed[60, 50, 0]), 160, delta=1)
        self.assertEqual(mixed[60, 140, 0], 64)

    def test_soft_alpha_survives_png_ffv1_and_prores(self):
        keyed = f"{VIDEO} ! mrfpropagate mask-location=first.png feather=10"
        expected = play(f"{keyed} output=mask").astype(int)
        self.assertGreater(len(np.unique(expected)), 200)
        for write in ("pngenc ! qtmux", "video/x-raw,format=BGRA ! avenc_ffv1 ! matroskamux",
                      "video/x-raw,format=A444_10LE ! avenc_prores_ks profile=4444 ! qtmux"):
            with self.subTest(write):
                run(f"gst-launch-1.0 {keyed} ! {write} ! filesink location=out")
                read = play("filesrc location=out ! decodebin ! videoconvert dither=none ! "
                            "video/x-raw,format=RGBA")
                self.assertLessEqual(np.abs(read[..., 3] - expected).max(), "prores" in write)

    def test_files_are_the_same_on_every_run_at_odd_sizes(self):
        Image.fromarray(disc(0)).resize((541, 541)).save("square.png")
        for name in ("a", "b"):
            run(f"gst-launch-1.0 {VIDEO} ! videoconvertscale ! video/x-raw,format=I420,width=541,"
                f"height=541 ! identity eos-after=4 ! mrfpropagate mask-location=square.png ! "
                f"filesink location={name}", MALLOC_PERTURB_=str(ord(name)))
        self.assertGreater(Path("a").stat().st_size, 541 * 541)
        self.assertTrue(Path("a").read_bytes() == Path("b").read_bytes())
