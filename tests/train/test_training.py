# SPDX-License-Identifier: MIT
"""The training programs, on pictures of discs. tests/run-training.sh runs this."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import cv2
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["BUILD_DIR"])
sys.path.insert(0, str(ROOT / "tools/train"))

from clips import GENERAL, make_clip  # noqa: E402
from sources import Sources, add_source_arguments  # noqa: E402
from weights_file import read_weights  # noqa: E402

SOURCES = ("--objects objects --rooms rooms --portraits objects --people dense --scenes dense "
           "--clips dense sparse --callers sparse").split()


def texture(seed):
    return cv2.resize(np.random.default_rng(seed).integers(0, 255, (9, 16, 3), "u1"), (640, 360))


def disc_picture(seed, x):
    mask = cv2.circle(np.zeros((360, 640), "u1"), (x, 200), 110, 255, -1)
    return np.where(mask[..., None], np.roll(texture(seed + 1), x, 1), texture(seed)), mask


def write_clip(folder, every):
    Path(folder, "masks").mkdir(parents=True)
    video = cv2.VideoWriter(f"{folder}/video.mp4", cv2.VideoWriter.fourcc(*"mp4v"), 30, (640, 360))
    for index in range(40):
        frame, mask = disc_picture(10, 250 + 3 * index)
        video.write(frame)
        if index % every == 0:
            cv2.imwrite(f"{folder}/masks/{index:05}.png", mask)
    video.release()


class Training(unittest.TestCase):
    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        self.addCleanup(os.chdir, ROOT)
        for folder in "objects", "rooms":
            Path(folder).mkdir()
        for seed in range(3):
            picture, mask = disc_picture(seed, 300)
            cv2.imwrite(f"objects/{seed}.jpg", picture)
            cv2.imwrite(f"objects/{seed}.png", mask)
            cv2.imwrite(f"rooms/{seed}.jpg", texture(20 + seed))
        write_clip("dense", 1)
        write_clip("sparse", 3)

    def train(self, program, shipped, *arguments):
        """Goes on from the shipped weights, checks that they change, and returns what it prints."""
        printed = subprocess.check_output(
            [sys.executable, "-B", ROOT / "tools/train" / program, *arguments, *SOURCES,
             "--library", BUILD / "tools/train/libtracker-binding.so", "--start", ROOT / shipped,
             "--steps", "5", "--output", "new.bin"], text=True, timeout=600)
        names, old = read_weights(ROOT / shipped)
        new_names, new = read_weights(Path("new.bin"))
        self.assertEqual((new_names, new.shape), (names, old.shape))
        self.assertTrue(0 < np.abs(new - old).max() < 0.5)
        return printed

    def test_the_unary_network_learns_and_still_tracks(self):
        model = BUILD / "plugin/person.onnx"
        printed = self.train("train.py", "lib/propagate/adaptive/unary_weights.bin", "--score",
                             "sparse", *(["--person-model", model] if model.exists() else []))
        self.assertGreater(float(re.search(r"sparse  J (\S+)", printed)[1]), 0.9)

    @unittest.skipUnless((BUILD / "plugin/person.onnx").exists(), "needs the fetched person model")
    def test_the_callers_weights_learn(self):
        self.train("train.py", "lib/propagate/adaptive/caller_weights.bin", "--caller",
                   "--person-model", BUILD / "plugin/person.onnx")

    def test_the_matting_networks_learn(self):
        self.train("train_matting.py", "lib/matte/edge_weights.bin", "edge")
        self.train("train_matting.py", "lib/matte/seed_edge_weights.bin", "seed")

    def test_the_quality_estimate_is_fitted_in_the_shipped_form(self):
        subprocess.run(
            [sys.executable, "-B", ROOT / "tools/train/train_quality.py", *SOURCES, "--library",
             BUILD / "tools/train/libtracker-binding.so", "--runs", "3",
             "--output", "new.bin"], check=True, timeout=600)
        _, shipped = read_weights(ROOT / "lib/propagate/adaptive/quality_weights.bin")
        _, new = read_weights(Path("new.bin"))
        self.assertEqual(new.shape, shipped.shape)
        self.assertTrue(np.isfinite(new).all())

    def test_every_kind_of_clip_has_truth_of_its_frames_size(self):
        parser = argparse.ArgumentParser()
        add_source_arguments(parser)
        sources = Sources(parser.parse_args(SOURCES))
        kinds = set()
        for seed in range(500):
            kind, clip = make_clip(np.random.default_rng(seed), sources, GENERAL)
            frame, truth = next(clip)
            self.assertEqual(truth.shape, (*frame.shape[:2], 2), kind)
            kinds.add(kind)
        self.assertEqual(len(kinds), 11)


if __name__ == "__main__":
    unittest.main()
