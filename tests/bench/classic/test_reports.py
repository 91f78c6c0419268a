# SPDX-License-Identifier: MIT
"""classic-bench on a small clip, and the classic method's scores on SegTrack if it is available."""

import re
import unittest
from pathlib import Path
from xml.etree import ElementTree

from PIL import Image
from support import BUILD, FRAMES, ROOT, SEGTRACK, ClipTest, disc, run

BENCH = BUILD / "tests/bench/classic/classic-bench"


def rows(text, label):
    """The numbers on each line that starts with the label."""
    lines = re.findall(f"^{label} (.*)", text, re.MULTILINE)
    return [[float(word) for word in line.replace("|", "").split()] for line in lines]


class Reports(ClipTest):
    def setUp(self):
        super().setUp()
        Path("disc/masks").mkdir(parents=True)
        Path("in.mp4").rename("disc/video.mp4")
        for frame in range(FRAMES):
            Image.fromarray(disc(frame) * 255.0).convert("L").save(f"disc/masks/{frame:05d}.png")

    def test_the_plot_has_every_scored_frame_of_all_three_methods(self):
        [scores] = rows(run([BENCH, "precision-recall", "disc"]), "disc")
        self.assertEqual([score > 0.8 for score in scores], [True] * 9)
        marks = ElementTree.parse("precision-recall.svg").findall(".//{*}circle")
        self.assertEqual(len(marks), 3 * (FRAMES - 2 + 1))

    def test_recorded_graphs_of_both_methods_are_cut_as_libmaxflow_cuts_them(self):
        graphs = [row[0] for row in rows(run([BENCH, "cut", "disc"]), "all")]
        self.assertEqual(graphs, [FRAMES - 1] * 2)

    def test_a_narrow_kernel_beats_a_wide_one(self):
        [scores] = rows(run([BENCH, "readings", "disc"]), "regions")
        self.assertGreater(scores[2], 0.9)
        self.assertLess(scores[-1], 0.5)

    def test_the_stages_are_the_pictures_in_the_manual(self):
        run([BENCH, "stages", "disc"])
        shown = re.findall(r"images/(classic-\S+?\.jpg)", (ROOT / "docs/classic.md").read_text())
        self.assertCountEqual([path.name for path in Path().glob("classic-*")], shown)

    def test_a_clip_without_masks_is_refused(self):
        self.assertIn("lacks the masks", run([BENCH, "cut", "disc/video.mp4"], status=1))


@unittest.skipUnless(SEGTRACK.is_dir(), "SEGTRACK does not name a folder of SegTrack's clips")
class SegTrack(unittest.TestCase):
    def test_classic_meets_the_papers_parachute_scores_and_a_floor_on_mean_j(self):
        table = run([BUILD / "tests/bench/evaluate", SEGTRACK, "method=classic"])
        [(_, _, precision, recall, *_)] = rows(table, "parachute")
        self.assertGreaterEqual(min(precision, recall), 0.9)
        self.assertGreaterEqual(rows(table, "mean")[0][0], 0.5)
