# SPDX-License-Identifier: MIT
"""mrf-get-model, as installed."""

import os
import tempfile
import unittest
from pathlib import Path

from support import (BUILD, FACE_CAMERA, OBJECT_MODEL, ROOT, needs_object_model, needs_opencv,
                     plugin_without_model, run)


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

    def fetch_object(self, script, status, *arguments, **environment):
        """With a stand-in for curl, whose last argument but one is the file to write."""
        Path("bin").mkdir(exist_ok=True)
        Path("bin/curl").write_text(f'#!/bin/bash\nfile=${{*: -2:1}}\n{script}\n')
        Path("bin/curl").chmod(0o755)
        return run([self.program, "object", *arguments], status, **environment,
                   PATH=f"{Path.cwd()}/bin:{os.environ['PATH']}")

    def test_a_failed_or_wrong_download_of_the_object_model_leaves_nothing(self):
        for script, cause in ("exit 1", "could not download"), ("echo a >$file", "wrong checksum"):
            self.assertIn(cause, self.fetch_object(script, 1, "models/object"))
            self.assertEqual(list(Path("models").iterdir()), [])

    @needs_object_model
    def test_the_object_model_goes_to_where_the_plugin_looks(self):
        environment = plugin_without_model()
        self.fetch_object(f"cp '{OBJECT_MODEL}' $file", 0, **environment)
        run("gst-launch-1.0 videotestsrc num-buffers=1 ! mrfpropagate object-model=seed ! fakesink",
            **environment)

    @needs_opencv
    @unittest.skipUnless((BUILD / "plugin/person.onnx").exists(), "the model cannot be fetched")
    def test_it_fetches_the_model_to_where_the_plugin_looks(self):
        environment = plugin_without_model()
        run([self.program, "person"], **environment)
        printed = run(f"gst-launch-1.0 --messages {FACE_CAMERA} ! identity eos-after=5 ! "
                      "mrfpropagate auto-seed=person ! fakesink", **environment)
        self.assertNotIn("WARNING", printed)
        self.assertIn("presence=(string)present", printed)
