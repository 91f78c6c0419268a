# SPDX-License-Identifier: MIT
"""Models with several outputs, and model files that OpenCV cannot survive."""

import os
import random
import shutil
import signal
import sys
import time
from pathlib import Path
from unittest import mock

import numpy as np
import onnx
from onnx import helper, numpy_helper

from support import BUILD, FRAMES, VIDEO, ClipTest, Gst, Player, needs_opencv, play, run

MUTATIONS = int(os.environ.get("MODEL_MUTATIONS", 60))
ELEMENT = "mrfpropagate output=mask model-location=model.onnx"


def model(outputs=("subject",), gain=20, **convolution):
    """`subject` is where red exceeds blue, `background` is the rest, and `mean` is one number."""
    red = np.array([gain, 0, -gain], "f4").reshape(1, 3, 1, 1)
    nodes, weights = [], []
    for name in sorted(outputs):
        if name == "mean":
            nodes.append(helper.make_node("GlobalAveragePool", ["in"], [name]))
            continue
        weights.append(numpy_helper.from_array(red if name == "subject" else -red, name + "W"))
        nodes += [helper.make_node("Conv", ["in", name + "W"], [name + "Logits"],
                                   kernel_shape=[1, 1], **convolution),
                  helper.make_node("Sigmoid", [name + "Logits"], [name])]
    return assemble(nodes, outputs, weights)


def assemble(nodes, outputs, weights=(), shape=(1, 3, 60, 80), opset=11):
    def value(name, sides):
        return helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, sides)

    graph = helper.make_graph(nodes, "graph", [value("in", shape)],
                              [value(name, list("NCHW")) for name in outputs], weights)
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", opset)])


def mutate(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data))
        data[at] = rng.choice((0, 1, 127, 255, data[at] ^ 1 << rng.randrange(8)))
    return data


def runners():
    """The processes that this one has started and not yet reaped."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == os.getpid():
                found.append(int(stat.parent.name))
        except OSError:
            pass
    return found


def outcome():
    """Plays two frames in this process, and returns the error's text, or None."""
    pipeline = Gst.parse_launch(f"{VIDEO} ! identity eos-after=3 ! {ELEMENT} ! fakesink")
    pipeline.set_state(Gst.State.PLAYING)
    end = pipeline.get_bus().timed_pop_filtered(
        60 * Gst.SECOND, Gst.MessageType.ERROR | Gst.MessageType.EOS)
    pipeline.set_state(Gst.State.NULL)
    return end.parse_error()[0].message if end.type == Gst.MessageType.ERROR else None


def threshold_model(scale, offset, classes=1):
    """Gives logits, for the subject where red is over a half. Red must be scaled and offset so."""
    weights = np.zeros((classes, 3, 1, 1), "f4")
    weights[-1, 0] = 40 / scale
    bias = np.array([5, 5][:classes], "f4") * (classes - 1)
    bias[-1] -= 40 * (0.5 + offset / scale)
    return assemble([helper.make_node("Conv", ["in", "W", "B"], ["out"], kernel_shape=[1, 1])],
                    ["out"], [numpy_helper.from_array(weights, "W"),
                              numpy_helper.from_array(bias, "B")])


def play_with_warnings(properties):
    player, warnings = Player(f"{VIDEO} ! {ELEMENT} {properties}"), []
    bus = player.pipeline.get_bus()
    bus.enable_sync_message_emission()
    bus.connect("sync-message::warning",
                lambda _, message: warnings.append(message.parse_warning()[0].message))
    with player:
        return player.rest(), warnings


@needs_opencv
class Models(ClipTest):
    def tearDown(self):
        self.assertEqual(runners(), [])

    def test_the_first_output_that_is_a_mask_is_used(self):
        for outputs in (("subject", "background"), ("mean", "subject", "background"),
                        ("subject", "mean")):
            with self.subTest(outputs):
                onnx.save(model(outputs), "model.onnx")
                self.assertTracks(play(f"{VIDEO} ! {ELEMENT}"))

    def test_logits_are_accepted_for_each_scaling_of_the_input(self):
        for name, scale, offset in (("unit", 1, 0), ("signed", 2, -1), ("bytes", 255, 0),
                                    ("imagenet", 1 / 0.229, -0.485 / 0.229)):
            for classes in 1, 2:
                with self.subTest(name, classes=classes):
                    onnx.save(threshold_model(scale, offset, classes), "model.onnx")
                    keys, warnings = play_with_warnings(f"model-input={name}")
                    self.assertTracks(keys)
                    self.assertEqual(warnings, [])

    def test_a_model_that_marks_everything_or_nothing_warns_once_and_shows_nothing(self):
        for scale, name, fault in (1, "bytes", "everything"), (255, "unit", "nothing"):
            onnx.save(threshold_model(scale, 0), "model.onnx")
            keys, (warning,) = play_with_warnings(f"model-input={name}")
            self.assertRegex(warning, f"marks {fault}.*model-input")
            self.assertFalse(keys.any())

    def test_a_model_without_a_mask_is_refused(self):
        for outputs, cause in ((("mean",), "its output is 1x3x1x1"), ((), "it has no output")):
            onnx.save(assemble(model(("mean",)).graph.node, outputs), "model.onnx")
            self.assertIn(cause, outcome())

    def test_weights_in_another_file_are_refused(self):
        onnx.save(model(), "model.onnx", save_as_external_data=True, size_threshold=0)
        self.assertIn("weights are in another file", outcome())

    def test_models_that_crash_opencv_are_refused(self):
        no_weights = model()
        no_weights.graph.initializer[0].raw_data = b""
        for broken in (no_weights, model(strides=[0, 0]), model(group=0)):
            onnx.save(broken, "model.onnx")
            self.assertRegex(outcome(), "Could not read the model .*: OpenCV (crashed|cannot)")

    def test_a_model_that_takes_too_long_is_refused(self):
        pool = helper.make_node("MaxPool", ["in"], ["out"], kernel_shape=[1000, 1000])
        onnx.save(assemble([pool], ["out"], shape=(1, 3, 2000, 2000)), "model.onnx")
        began = time.monotonic()
        with mock.patch.dict(os.environ, MRF_MODEL_TIMEOUT="1"):
            self.assertIn("took more than 1 s to load", outcome())
        self.assertLess(time.monotonic() - began, 10)

    def test_attributes_mean_what_the_specification_says(self):
        node = helper.make_node
        centre = np.zeros((1, 1, 3, 3), "f4")
        centre[0, 0, 1, 1] = 1
        constants = {"one": np.array([20, 0, -20], "f4").reshape(1, 3, 1, 1), "centre": centre,
                     "two": np.array([0, 0, 0, 20, 0, -20], "f4").reshape(2, 3, 1, 1),
                     "roi": np.array([], "f4"), "twice": np.array([1, 1, 2, 2], "f4")}

        def save(first, *nodes):
            onnx.save(assemble([node("Conv", ["in", first], ["a"], kernel_shape=[1, 1]), *nodes],
                               ["out"], [numpy_helper.from_array(value, name)
                                         for name, value in constants.items()], opset=13),
                      "model.onnx")

        def dilated(mode, **more):
            return node("Conv", ["a", "centre"], ["out"], kernel_shape=[3, 3], dilations=[14, 14],
                        auto_pad=mode, **more)

        resize = "Resize", ["a", "roi", "twice"], ["out"]
        for nodes in (("two", node("Transpose", ["a"], ["b"], perm=[0, 2, 3, 1]),
                       node("Softmax", ["b"], ["out"])),
                      ("one", node(*resize)), ("one", node(*resize, mode="linear")),
                      ("one", node(*resize, mode="linear",
                                   coordinate_transformation_mode="asymmetric")),
                      ("one", dilated("SAME_UPPER")), ("one", dilated("SAME_LOWER"))):
            with self.subTest(nodes[-1]):
                save(*nodes)
                self.assertTracks(play(f"{VIDEO} ! identity eos-after=4 ! {ELEMENT}"), least=0.9)
        save("one", dilated("SAME_UPPER", strides=[2, 2]))
        self.assertIn("Conv with auto_pad=SAME_UPPER", outcome())

    def test_a_pipe_or_a_directory_is_refused(self):
        os.mkfifo("model.onnx")
        self.assertIn("Could not read the model", outcome())
        os.remove("model.onnx")
        os.mkdir("model.onnx")
        self.assertIn("Is a directory", outcome())

    def test_mutated_models_work_or_are_refused(self):
        originals = [model(), model(("mean", "subject"), strides=[2, 2], pads=[1] * 4, group=1)]
        refused = 0
        for seed in range(MUTATIONS):
            original = originals[seed % 2].SerializeToString()
            Path("model.onnx").write_bytes(mutate(original, random.Random(seed)))
            if error := outcome():
                self.assertRegex(error, r'^Could not read the model "model.onnx": \w+', seed)
                refused += 1
        self.assertTrue(0 < refused < MUTATIONS, refused)

    def test_the_stream_survives_a_model_that_dies_or_hangs_while_playing(self):
        onnx.save(model(), "model.onnx")
        self.enterContext(mock.patch.dict(os.environ, MRF_MODEL_TIMEOUT="3"))
        for fault, cause in ((signal.SIGSEGV, "Segmentation fault"),
                             (signal.SIGSTOP, "3 s to run")):
            with self.subTest(cause), Player(f"{VIDEO} ! {ELEMENT} model-interval=40") as player:
                player.pull()
                (runner,) = runners()
                os.kill(runner, fault)
                while player.sink.emit("try-pull-sample", 30 * Gst.SECOND):
                    last = player.sink.get_property("last-sample").get_buffer().pts
                self.assertEqual(last, (FRAMES - 1) * Gst.SECOND // 25)
                warning = player.pipeline.get_bus().pop_filtered(Gst.MessageType.WARNING)
                self.assertIn(cause, str(warning.parse_warning()))

    def test_a_host_that_ignores_its_children_can_use_a_model(self):
        onnx.save(model(), "model.onnx")
        self.addCleanup(signal.signal, signal.SIGCHLD,
                        signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.assertTracks(play(f"{VIDEO} ! {ELEMENT}"))

    def test_opencvs_refusal_arrives_though_a_cpp_module_was_loaded_before_gstreamer(self):
        onnx.save(assemble([helper.make_node("Unheard", ["in"], ["out"])], ["out"]), "model.onnx")
        printed = run([sys.executable, "-c", f"""if True:
            import onnx, gi
            gi.require_version("Gst", "1.0")
            from gi.repository import Gst
            Gst.init(None)
            pipeline = Gst.parse_launch("fakesrc ! {ELEMENT} ! fakesink")
            pipeline.set_state(Gst.State.PAUSED)
            print(pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR).parse_error()[0])
            pipeline.set_state(Gst.State.NULL)"""])
        self.assertIn("OpenCV cannot", printed)

    def test_a_missing_runner_is_named(self):
        onnx.save(model(), "model.onnx")
        shutil.copy(BUILD / "plugin/libgstmrfpropagate.so", ".")
        printed = run(f"gst-launch-1.0 {VIDEO} ! {ELEMENT} ! fakesink", 255,
                      GST_PLUGIN_PATH_1_0=".", GST_REGISTRY_1_0="registry.bin")
        self.assertRegex(printed, "cannot start .*mrfpropagate-model-runner: No such file")
