# SPDX-License-Identifier: MIT
"""Holds the README and the pages under docs/ to what the plugin does."""

import os
import re
import unittest
from pathlib import Path

from support import (BUILD, CAMERA, FACE_CAMERA, HAVE_OBJECT_MODEL, HAVE_OPENCV, ROOT, SCREEN,
                     ClipTest, needs_opencv, picture, run)

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FOLDERS = "examples|lib|packaging|plugin|tests|tools"
REFERENCE = (ROOT / "docs/reference.md").read_text()
INHERITED = {"name", "parent", "qos"}


def printed_pipelines():
    """Every line that names the launcher, with its continuations. live.md has its own test."""
    text = "\n".join(page.read_text() for page in PAGES if page.name != "live.md")
    return re.findall(r"^.*gst-launch.*", text.replace("\\\n", ""), re.MULTILINE)


def paste(line, camera):
    """Runs a line in a shell, with stand-ins for the camera and the window."""
    line = line.replace("v4l2src", camera).replace("autovideosink", SCREEN)
    # So that a line's own GST_PLUGIN_PATH is what finds the plugin.
    finder = "unset GST_PLUGIN_PATH_1_0; " * ("GST_PLUGIN_PATH=" in line)
    return run(["bash", "-c", finder + line])


class Pipelines(ClipTest):
    def setUp(self):
        super().setUp()
        os.symlink(BUILD, "build")

    def test_every_printed_pipeline_runs_and_hides_the_background(self):
        self.assertRaises(AssertionError, self.assertBackgroundIsHidden, picture(0))
        self.assertGreater(len(printed_pipelines()), 10)
        for line in printed_pipelines():
            with self.subTest(line):
                if not HAVE_OPENCV and re.search("auto-seed=(face|person)|model-location", line):
                    continue
                if not HAVE_OBJECT_MODEL and "object-model" in line:
                    continue
                line = re.sub(r"points=[\d,]+", "points=50,60", line)  # on this clip's subject
                # This stand-in for a camera shows no face.
                line = re.sub("auto-seed=(face|person)", "auto-seed=face mask-location=first.png",
                              line)
                self.assertNotIn("WARNING", paste(line, f"{CAMERA} sleep-time=40000 eos-after=8"))
                for output in re.findall(r"filesink location=(\S+)", line):
                    self.assertGreater(Path(output).stat().st_size, 1000)
                if "autovideosink" in line and "overlay" not in line:
                    self.assertBackgroundIsHidden(self.screen(3))
                for frame in Path().glob("screen*"):
                    frame.unlink()

    @needs_opencv
    def test_the_camera_line_finds_a_person(self):
        line = next(line for line in printed_pipelines() if "auto-seed=person" in line)
        printed = paste(line.replace("gst-launch-1.0", "gst-launch-1.0 --messages"),
                        f"{FACE_CAMERA} ! identity eos-after=20")
        self.assertIn("state=(string)tracking", printed)


def inspected_properties(report):
    """Each property's default, as the reference spells it, and its choices."""
    block = report.split("Element Properties:\n")[1].split("\nElement ")[0]
    parts = re.split(r"^  ([\w-]+) *:", block, flags=re.MULTILINE)[1:]
    properties = {}
    for name, text in zip(parts[::2], parts[1::2]):
        if name not in INHERITED:
            defaults = re.findall(r'Default: +(?:\d+, )?"?([^"\s]+)', text)
            default = "" if "Boxed pointer" in text else defaults[-1]
            default = hex(int(default)) if name == "color" else default.replace("null", "")
            properties[name] = default, re.findall(r"^ +\(\d+\): (\S+)", text, re.MULTILINE)
    return properties


class Reference(unittest.TestCase):
    def check(self, element):
        report = run(["gst-inspect-1.0", "--no-colors", element])
        section = REFERENCE.split(f"\n## `{element}`")[1].split("\n## ")[0]
        table = section.split("### Properties")[1].split("\n#")[0]
        rows = {name: (default.strip(" `"), meaning) for name, default, meaning
                in re.findall(r"^\| `(.+?)` \|(.*?)\|(.*)", table, re.MULTILINE)}
        properties = inspected_properties(report)
        self.assertEqual(set(rows), set(properties))
        for name, (default, choices) in properties.items():
            self.assertEqual(rows[name][0], default, name)
            for choice in choices:
                self.assertIn(f"`{choice}`", rows[name][1])
        pads = re.findall(r"template: '(\w+)'", report)
        self.assertGreaterEqual(len(pads), 2)
        for word in pads + re.findall(r'^  "([\w-]+)" :', report, re.MULTILINE):
            self.assertIn(f"`{word}`", section)
        self.check_blocks(report, properties)
        return report, section

    def check_blocks(self, report, properties):
        """Each property, signal, enum and enum value has a documentation block in the source."""
        source = "".join(path.read_text() for path in (ROOT / "plugin").rglob("*.cpp"))
        blocks = dict(re.findall(r"/\*\*\n +\* (\S+):\n(.*?)\*/", source, re.DOTALL))
        owner = re.search(r"\+-+(GstMrf\w+)", report)[1]
        signals = re.findall(r'^  "([\w-]+)" :', report, re.MULTILINE)
        for name in [*properties, *(":" + signal for signal in signals)]:
            self.assertIn("Since:", blocks.get(f"{owner}:{name}", ""), name)
        enums = re.findall(r'Enum "(\w+)".*\n((?: +\(\d+\): .*\n)+)', report)
        self.assertTrue(enums)
        for enum, values in enums:
            self.assertEqual(re.findall(r"@(\S+):", blocks.get(enum, "")),
                             re.findall(r"\(\d+\): (\S+)", values), enum)

    def test_mrfpropagate_is_as_gst_inspect_says(self):
        report, section = self.check("mrfpropagate")
        taken = re.search(r"template: 'sink'.*?format: \{(.*?)\}", report, re.DOTALL)[1]
        table = section.split("| Input | Preferred output |")[1].split("\n\n")[0]
        listed = " ".join(re.findall(r"^\| (.*?) \|", table, re.MULTILINE))
        self.assertEqual(set(re.findall(r"\w+", listed)), set(re.findall(r"\)(\w+)", taken)))

    def test_mrfbackground_is_as_gst_inspect_says(self):
        self.check("mrfbackground")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class Links(unittest.TestCase):
    def test_every_link_and_every_named_source_exists(self):
        for page in PAGES:
            text = page.read_text()
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
                target = page.parent / (path or page.name)
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    self.assertIn(anchor, anchors(target), f"{page.name}: {path}")
            for path in re.findall(rf"`((?:{FOLDERS})/[\w./-]+)", text):
                self.assertTrue((ROOT / path).exists(), f"{page.name}: {path}")

    def test_the_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"]({page.relative_to(ROOT)}) |", PAGES[0].read_text())
