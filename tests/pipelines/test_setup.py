# SPDX-License-Identifier: MIT
"""The set-up on a system without apt."""

import shutil
import tempfile
import unittest
from pathlib import Path

from support import ROOT, needs_opencv, run


class WithoutApt(unittest.TestCase):
    def run_with(self, programs, command, status):
        folder = self.enterContext(tempfile.TemporaryDirectory())
        for name in "bash", "dirname", "grep", *programs:
            Path(folder, name).symlink_to(shutil.which(name))
        return run(command, status, PATH=folder, BUILD_DIR=f"{folder}/build", CXX="c++")

    def test_it_names_the_packages_and_stops(self):
        printed = self.run_with([], [ROOT / "examples/mrf-camera.sh", "--follow"], 1)
        self.assertRegex(printed, "sudo dnf install .*gstreamer1-devel.*pipewire-gstreamer")
        self.assertRegex(printed, "sudo pacman -S .*highway")
        self.assertRegex(printed.splitlines()[-1], "missing: .*meson")

    @needs_opencv
    def test_it_goes_on_when_all_is_there(self):
        script = f"source {ROOT}/packaging/setup.sh && install_packages build"
        printed = self.run_with(["c++", "meson", "ninja", "pkg-config"], ["bash", "-c", script], 0)
        self.assertNotIn("Stopping", printed)
