# SPDX-License-Identifier: MIT
"""What the plugin's file exports and links, and what installing it does."""

import json
import re
from pathlib import Path

from support import (BUILD, HAVE_ANALYTICS, HAVE_OPENCV, OBJECT_RUNNER, ROOT, SCREEN, VIDEO,
                     ClipTest, Gst, run)

PLUGIN = BUILD / "plugin/libgstmrfpropagate.so"
RUNNER = BUILD / "plugin/mrfpropagate-model-runner"
SCANNED = run("pkg-config --variable=pluginsdir gstreamer-1.0").strip()
LIBRARIES = {"glib-2.0", "gobject-2.0", "gstreamer-1.0", "gstbase-1.0", "gstvideo-1.0", "hwy",
             "jpeg", "png16", "gif", "lcms2", "webp", "webpdemux", "z"}
RUNNER_LIBRARIES = {"hwy", "opencv_core", "opencv_dnn"}
if HAVE_ANALYTICS:
    LIBRARIES |= {"gstanalytics-1.0"}
LINKED = {PLUGIN: LIBRARIES} | ({RUNNER: RUNNER_LIBRARIES} if HAVE_OPENCV else {})
RUNTIME = {"c", "m", "gcc_s", "stdc++"}


class Install(ClipTest):
    def test_the_plugin_exports_only_its_entry_points(self):
        exported = run(["nm", "--dynamic", "--defined-only", "--just-symbols", PLUGIN]).split()
        self.assertEqual(
            exported, ["gst_plugin_mrfpropagate_get_desc", "gst_plugin_mrfpropagate_register"])

    def test_the_plugin_links_only_what_it_uses(self):
        for file, libraries in LINKED.items():
            needed = re.findall(r"Shared library: \[lib(.+?)\.so", run(["readelf", "-d", file]))
            self.assertEqual(set(needed) - RUNTIME, libraries)

    def test_nothing_brings_in_a_toolkit_or_a_gpl_library(self):
        loaded = " ".join(re.findall(r"(\S+) => ", run(["ldd", *LINKED])))
        self.assertIn("libopencv_imgproc" if HAVE_OPENCV else "libhwy", loaded)
        self.assertNotRegex(loaded, "imgcodecs|highgui|videoio|gdal|vtk|Qt|gtk")
        self.assertNotRegex(loaded, "jbig|maxflow|avcodec|x264|x265")
        self.assertEqual(Gst.Plugin.load_by_name("mrfpropagate").get_license(), "MIT/X11")

    def test_meson_installs_files_that_work_and_says_what_to_set(self):
        stage = Path.cwd() / "stage"
        printed = run(["meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", stage])
        files = {path.name: path for path in stage.rglob("*") if path.is_file()}
        installed = files[PLUGIN.name]
        self.assertEqual(files[RUNNER.name], installed.with_name(RUNNER.name))
        fetched = any((folder / "person.onnx").exists() for folder in (PLUGIN.parent, ROOT))
        model = {"person.onnx", "person.onnx.LICENSE", "person.onnx.NOTICE"} if fetched else set()
        programs = {"mrf-camera", "mrf-camera.1", "mrf-get-model", "mrf-get-model.1",
                    "mrf-cut", "mrf-cut.1", "tflite_to_onnx.py",
                    "mrf-camera.service", "org.mrfpropagate.Camera.desktop"}
        runners = {RUNNER.name} | ({OBJECT_RUNNER.name} if OBJECT_RUNNER.exists() else set())
        self.assertEqual(set(files), {PLUGIN.name} | runners | programs | model)
        folder = f"/{installed.parent.relative_to(stage)}"
        self.assertEqual(f"GST_PLUGIN_PATH={folder}" in printed, folder != SCANNED)
        run(f"gst-launch-1.0 {VIDEO} ! mrfpropagate mask-location=first.png ! "
            f"mrfbackground mode=image location=beach.jpg ! {SCREEN}",
            GST_PLUGIN_PATH_1_0=str(installed.parent), GST_REGISTRY_1_0="registry.bin")
        self.assertBackgroundIsHidden(self.screen())

    def test_with_gstreamers_own_prefix_it_goes_where_gstreamer_looks(self):
        prefix = run("pkg-config --variable=prefix gstreamer-1.0").strip()
        # That is Meson's guess on a Debian without dpkg-dev.
        run(["meson", "setup", "other", ROOT, f"--prefix={prefix}", "--libdir=lib64",
             "--auto-features=disabled"])
        installed = json.loads(run("meson introspect --installed other"))
        self.assertEqual(sorted(path for path in installed.values() if "gstreamer-1.0" in path),
                         [f"{SCANNED}/{file.name}" for file in (PLUGIN, RUNNER)])
