# SPDX-License-Identifier: MIT
"""Holds the documents, and the plugin's file, to what they promise."""

import re
from pathlib import Path

from support import BUILD, CAMERA, ROOT, SCREEN, ClipTest, Gst, picture, run
from gi.repository import GObject

PLUGIN = BUILD / "plugin/libgstmrfpropagate.so"


def shown(value):
    if isinstance(value, GObject.GEnum):
        return value.value_nick
    if isinstance(value, float):
        return f"{value:g}"
    return "" if value is None else str(value).lower()


class Documents(ClipTest):
    def test_every_printed_pipeline_runs_and_hides_the_room(self):
        self.assertRaises(AssertionError, self.assertRoomIsHidden, picture(0))
        pages = [ROOT / "README.md", ROOT / "docs/reference.md", ROOT / "docs/recipes.md"]
        text = "\n".join(page.read_text() for page in pages).replace("\\\n", "")
        lines = re.findall(r"^gst-launch-1.0 .*", text, re.MULTILINE)
        self.assertGreater(len(lines), 5)
        for line in lines:
            with self.subTest(line):
                camera = f"{CAMERA} sleep-time=40000 eos-after=8"
                # The stand-in for a camera shows no face.
                line = line.replace("auto-seed=face", "auto-seed=face mask-location=first.png")
                said = run(line.replace("v4l2src", camera).replace("autovideosink", SCREEN))
                self.assertNotIn("WARNING", said)
                if "autovideosink" in line and "overlay" not in line:
                    self.assertRoomIsHidden(self.screen(3))
                for frame in Path().glob("screen*"):
                    frame.unlink()

    def test_the_reference_has_every_property_value_pad_and_signal(self):
        reference = (ROOT / "docs/reference.md").read_text()
        for name in ("mrfpropagate", "mrfbackground"):
            section = reference.split(f"\n## `{name}`")[1].split("\n## ")[0]
            table = section.split("### Properties")[1].split("\n#")[0]
            cells = re.findall(r"^\| `(.+?)` \|(.*?)\|(.*)", table, re.MULTILINE)
            rows = {row[0]: row[1:] for row in cells}
            element = Gst.ElementFactory.make(name)
            kind = element.__gtype__
            own = [spec for spec in element.list_properties() if spec.owner_type == kind]
            self.assertEqual(set(rows), {spec.name for spec in own})
            for spec in own:
                default, meaning = rows[spec.name]
                value = element.get_property(spec.name)
                expected = f"{value:#x}" if spec.name == "color" else shown(value)
                self.assertEqual(default.strip(" `"), expected, spec.name)
                for choice in getattr(value, "__enum_values__", {}).values():
                    self.assertIn(f"`{choice.value_nick}`", meaning)
            pads = [template.name_template for template in element.get_pad_template_list()]
            for word in pads + list(GObject.signal_list_names(kind)):
                self.assertIn(f"`{word}`", section)

    def test_the_plugin_exports_only_its_entry_points_and_links_no_toolkit(self):
        exported = run(["nm", "--dynamic", "--defined-only", "--just-symbols", PLUGIN]).split()
        self.assertEqual(
            exported, ["gst_plugin_mrfpropagate_get_desc", "gst_plugin_mrfpropagate_register"])
        self.assertNotRegex(run(["ldd", PLUGIN]), "imgcodecs|highgui|videoio|maxflow")
        self.assertEqual(Gst.Plugin.load_by_name("mrfpropagate").get_license(), "MIT/X11")
