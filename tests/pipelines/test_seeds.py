# SPDX-License-Identifier: MIT
"""Seeds that need files or real footage: strokes, models and faces."""

import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from support import (FRAMES, ROOT, VIDEO, ClipTest, Player, disc, needs_opencv, iou, picture,
                     play, run)

PERSON = Path("/usr/share/forensics-samples/original-files/movie2/movie-hello.mp4")


def save_model(shape=(1, 3, 60, 80), classes=1, ending="Sigmoid", gain=0):
    """Whatever is redder than it is blue is subject. With two classes, that is the second."""
    import onnx
    from onnx import helper, numpy_helper

    weights = np.array([[-20, 0, 20], [20, 0, -20], [0, 0, 0]], "f4")[classes == 1:][:classes]
    last = shape[-1] == 3
    nodes = [helper.make_node("Transpose", ["in"], ["planes"], perm=[0, 3, 1, 2])] * last + [
        helper.make_node("Conv", ["planes" if last else "in", "weights"], ["logits"],
                         kernel_shape=[1, 1]),
        helper.make_node(ending, ["logits"], ["out"]),
    ]
    graph = helper.make_graph(
        nodes, "red", [helper.make_tensor_value_info("in", onnx.TensorProto.FLOAT, shape)],
        [helper.make_tensor_value_info("out", onnx.TensorProto.FLOAT, list("NCHW"))],
        [numpy_helper.from_array(weights[..., None, None] + gain, "weights")])
    onnx.save(helper.make_model(graph, opset_imports=[helper.make_opsetid("", 11)]), "model.onnx")


def keys(properties):
    return play(f"{VIDEO} ! mrfpropagate output=mask {properties}")


def error_output(properties):
    return run(f"gst-launch-1.0 {VIDEO} ! mrfpropagate {properties} ! fakesink", 255)


class Seeds(ClipTest):
    def test_strokes_on_a_layer_or_on_the_frame_itself(self):
        frame = Image.fromarray(picture(0))
        for canvas, name in ((Image.new("RGBA", frame.size), "layer.png"), (frame, "frame.jpg")):
            pen = ImageDraw.Draw(canvas)
            pen.line((40, 60, 60, 60), "#00ff00", 4)
            pen.line((100, 20, 100, 100), "#ff0000", 4)
            canvas.save(name)
            self.assertTracks(keys(f"strokes-location={name}"))
            self.assertTracks(keys(f'strokes-location={name} box="20,30,60,60"'))

    def test_a_picture_without_strokes_gets_a_warning(self):
        printed = run(
            f"gst-launch-1.0 {VIDEO} ! mrfpropagate strokes-location=first.png ! fakesink")
        self.assertIn("no green or red strokes", printed)

    @needs_opencv
    def test_a_model_of_each_layout_finds_the_subject(self):
        for shape, classes in (((1, 3, 60, 80), 2), ((1, 60, 80, 3), 1), (("N", 3, "H", "W"), 1)):
            with self.subTest(shape):
                save_model(shape, classes)
                self.assertTracks(keys("model-location=model.onnx"))
        self.assertSame(keys("model-location=model.onnx"), keys("model-location=model.onnx"))

    @needs_opencv
    def test_a_model_runs_beside_a_live_stream(self):
        save_model()
        live = f"{VIDEO} ! identity sleep-time=40000 ! queue ! identity sync=true"
        with Player(f"{live} ! mrfpropagate output=mask model-location=model.onnx") as it:
            frames = it.rest()
        self.assertEqual(len(frames), FRAMES)
        self.assertGreater(iou(frames[-1], disc(FRAMES - 1)), 0.8)

    @needs_opencv
    def test_a_model_that_does_not_fit_is_explained(self):
        self.assertIn("needs a model-location", error_output("auto-seed=model"))
        self.assertIn("No such file", error_output("model-location=model.onnx"))
        self.assertIn("not an ONNX model", error_output("model-location=first.png"))
        for faults, cause in (({"shape": (1, 1, 60, 80)}, "input is 1x1x60x80"),
                              ({"classes": 3}, "output is 1x3x60x80"),
                              ({"ending": "Exp", "gain": 900}, "not finite numbers"),
                              ({"ending": "Unheard"}, "OpenCV cannot")):
            save_model(**faults)
            self.assertIn(cause, error_output("model-location=model.onnx"))

    def test_a_bad_file_is_refused_though_a_cpp_module_was_loaded_before_gstreamer(self):
        printed = run([sys.executable, "-c", """if True:
            import onnx, gi
            gi.require_version("Gst", "1.0")
            from gi.repository import Gst
            Gst.init(None)
            for name in ("mask-location", "strokes-location", "model-location", "box"):
                pipeline = Gst.parse_launch(f"fakesrc ! mrfpropagate {name}=in.rgb ! fakesink")
                pipeline.set_state(Gst.State.PAUSED)
                print(pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR).parse_error()[0])
                pipeline.set_state(Gst.State.NULL)"""])
        self.assertEqual(printed.count("Could not read"), 4)

    @needs_opencv
    def test_a_face_gives_head_and_shoulders(self):
        if not PERSON.exists():
            self.skipTest("forensics-samples-files is not installed")
        with Player(f"filesrc location={PERSON} ! decodebin ! videocrop left=116 right=916 top=84 "
                    "bottom=448 ! mrfpropagate auto-seed=face output=mask") as player:
            key = [player.pull() for _ in range(20)][-1] > 127
        forehead, chin, shoulders = (110, 50), (110, 125), [(60, 175), (160, 178)]
        for x, y in (forehead, chin, *shoulders):
            self.assertTrue(key[y, x], (x, y))
        for x, y in ((30, 20), (220, 60), (15, 110)):
            self.assertFalse(key[y, x], (x, y))

    @needs_opencv
    def test_a_face_search_starts_no_thread(self):
        count = """if True:
            import os, sys, gi
            gi.require_version("Gst", "1.0")
            from gi.repository import Gst
            Gst.init(None)
            pipeline = Gst.parse_launch(sys.argv[1])
            pipeline.set_state(Gst.State.PAUSED)
            assert pipeline.get_state(Gst.CLOCK_TIME_NONE)[1] == Gst.State.PAUSED
            print(len(os.listdir("/proc/self/task")))
            pipeline.set_state(Gst.State.NULL)"""
        plain, searching = (
            int(run([sys.executable, "-c", count, f"{VIDEO} ! {element} ! fakesink"]))
            for element in ("identity", "mrfpropagate auto-seed=face n-threads=1"))
        self.assertEqual(searching, plain)

    @needs_opencv
    def test_no_face_is_no_subject(self):
        self.assertFalse(keys("auto-seed=face").any())

    def test_a_slow_segmenter_guides_live_video(self):
        printed = run([ROOT / "examples/slow_segmenter.py", "--seconds", "3", "--sink", "fakesink"])
        self.assertIn("tracking at the end", printed)
