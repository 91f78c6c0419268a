#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Draws what `versus` measured. Takes a file name, and lines of tab-separated fields:

method  NAME   CPU relative to the chroma key  J
stage   STAGE  frame height                    milliseconds
"""

import sys
from itertools import groupby

from matplotlib import rcParams
from matplotlib.figure import Figure

PRESETS = ("fast", "balanced", "best")


def draw_methods(axes, rows):
    points = {name: (cpu, j) for name, cpu, j in rows}
    # The chroma key's J says nothing about footage with no green screen.
    axes.axvline(points.pop("chroma key")[0], color="tab:green", linestyle="--", label="chroma key")
    axes.plot(*zip(*(points[name] for name in PRESETS)), "o-", label="speed-preset")
    for name, point in points.items():
        if name not in PRESETS:
            axes.plot(*point, "s", color="tab:gray")
        # The presets may lie close together.
        axes.annotate(name, point, xytext=(0, -13 if name == "balanced" else 6),
                      textcoords="offset points", ha="center")
    axes.set(xscale="log", ylim=(0, 1.07), ylabel="Region similarity J (IoU)",
             xlabel="CPU time at 1080p, relative to the chroma key")
    axes.margins(x=0.15)
    axes.set_xticks([0.1, 0.2, 0.5, 1, 2, 5, 10], minor=False)
    axes.autoscale(axis="x")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()
    axes.legend(loc="lower left", frameon=False)


def draw_stages(axes, rows):
    for height, stages in groupby(rows, lambda row: row[1]):
        total = 0
        for index, (name, _, time) in enumerate(stages):
            axes.bar(f"{height:g}p", time, bottom=total, color=f"C{index}",
                     label=name if height == rows[0][1] else None)
            total += time
    axes.set(ylabel="CPU milliseconds a frame", xlabel="The tracker's stages, by frame size")
    axes.margins(y=0.3)
    axes.legend(*(part[::-1] for part in axes.get_legend_handles_labels()),
                frameon=False, ncol=3, loc="upper left")


tables = {}
for line in sys.argv[2].splitlines():
    kind, name, *numbers = line.split("\t")
    tables.setdefault(kind, []).append((name, *map(float, numbers)))
if not tables:
    sys.exit("There is nothing to plot.")

# An SVG is then small, and changes only with the measurements.
rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "", "axes.spines.top": False,
                 "axes.spines.right": False})
figure = Figure((4.8 * len(tables), 3.6), layout="constrained")
for axes, (kind, rows) in zip(figure.subplots(1, len(tables), squeeze=False)[0], tables.items()):
    {"method": draw_methods, "stage": draw_stages}[kind](axes, rows)
figure.savefig(sys.argv[1], metadata={"Date": None, "Creator": None})
