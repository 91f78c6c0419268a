# SPDX-License-Identifier: MIT
"""mrf-get-model, as installed."""

import os
import tempfile
import unittest
from pathlib import Path

from support import BUILD, FACE_CAMERA, ROOT, needs_opencv, plugin_without_model, run


class GetModel(unittest.TestCase):
    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        self.addCleanup(os.chdir, ROOT)
        run(["meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", Path.cwd() / "stage"])
        (self.program,) = Path("stage").rglob("bin/mrf-get-model")

    def test_wrong_arguments_get_the_usage(self):
        for arguments in [], ["cat"], ["person", "a", "b"], ["person", "--force"]:
            self.assertIn("usage:", run([self.program, *arguments], 2))
        self.assertIn("usage:", run([self.program, "--help"]))

    def test_a_failure_names_its_cause_and_leaves_the_old_file(self):
        Path("bin").mkdir()
        Path("models").mkdir()
        Path("models/person.onnx").write_text("old")
        for script, cause in (("exit 1", "could not download"),
                              ("echo junk >a.tgz; echo a.tgz", "wrong checksum")):
            Path("bin/npm").write_text(f"#!/bin/sh\n{script}\n")
            Path("bin/npm").chmod(0o755)
            self.assertIn(cause, run([self.program, "person", "models/person.onnx"], 1,
                                     PATH=f"{Path.cwd()}/bin:{os.environ['PATH']}"))
            self.assertEqual([path.read_text() for path in Path("models").iterdir()], ["old"])
        self.assertIn("is a directory", run([self.program, "person", "models"], 1))

    @needs_opencv
    @unittest.skipUnless((BUILD / "plugin/person.onnx").exists(), "the model cannot be fetched")
    def test_it_fetches_the_model_to_where_the_plugin_looks(self):
        environment = plugin_without_model()
        run([self.program, "person"], **environment)
        printed = run(f"gst-launch-1.0 --messages {FACE_CAMERA} ! identity eos-after=5 ! "
                      "mrfpropagate auto-seed=person ! fakesink", **environment)
        self.assertNotIn("WARNING", printed)
        self.assertIn("presence=(string)present", printed)
