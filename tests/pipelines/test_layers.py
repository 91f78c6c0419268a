# SPDX-License-Identifier: MIT
"""The layer check, .ci/layers.py, on small made-up libraries."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

LAYERS = Path(__file__).resolve().parents[2] / ".ci/layers.py"
VALID = {
    "base/a.h": "#include <vector>",
    "image/b.h": '#include "base/a.h"',
    "flow/c.h": '#include "base/a.h"',
    "detect/model/d.cpp": "#include <opencv2/core.hpp>",
    "tracker.h": '#include "flow/c.h"',
    "timeline/e.h": '#include "tracker.h"',
}


def check(files):
    with tempfile.TemporaryDirectory() as lib:
        for name, text in files.items():
            Path(lib, name).parent.mkdir(parents=True, exist_ok=True)
            Path(lib, name).write_text(text)
        done = subprocess.run([sys.executable, LAYERS, lib], capture_output=True, text=True)
    return done.returncode, done.stdout


class Layers(unittest.TestCase):
    def assertReports(self, files, message):
        status, printed = check(VALID | files)
        self.assertEqual((status, len(printed.splitlines())), (1, 1), printed)
        self.assertIn(message, printed)

    def test_downward_includes_pass(self):
        self.assertEqual(check(VALID), (0, ""))

    def test_an_upward_include_fails_however_it_is_spelt(self):
        for name in ('"image/b.h"', '"../image/b.h"', "<image/b.h>"):
            self.assertReports({"base/x.cpp": f"\n#include {name}"},
                               "base/x.cpp:2: base may not include from image")
        self.assertReports({"seed/x.h": '#include "tracker.h"'}, "may not include from tracker")

    def test_an_include_from_the_same_layer_fails(self):
        self.assertReports({"mrf/x.h": '#include "flow/c.h"'}, "mrf may not include from flow")

    def test_a_cycle_within_a_folder_fails(self):
        self.assertReports({"io/x.h": '#include "io/y.h"', "io/y.h": '#include "x.h"'}, "cycle")

    def test_a_file_outside_the_declared_folders_fails(self):
        self.assertReports({"x.cpp": ""}, "only tracker.* may be at the top")
        self.assertReports({"other/x.cpp": ""}, "other is not in the table")

    def test_a_forbidden_dependency_fails(self):
        for name in ("gst/gst.h", "glib.h", "glib-object.h"):
            self.assertReports({"io/x.h": f"#include <{name}>"}, "GStreamer or GLib")
        self.assertReports({"io/x.h": "#include <opencv2/core.hpp>"}, "only detect/model may use")
        self.assertReports({"io/x.h": '#include "../../plugin/x.h"'}, "is not in the library")
