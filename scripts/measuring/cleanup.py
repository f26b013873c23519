"""Measure Clean Up on outlines with a known truth, beside potrace and Blender's Decimate."""

import re
import shutil
import subprocess

import bpy
import numpy as np

from core import to_bezier
from core.base.arrays import Floats

from ..blender import add_bezier, add_curve, handles_of, lines_of, select
from . import outlines


def potrace(truth: Floats) -> Floats:
    """From the same pixels as the traced outline, with its default settings."""
    inside, first = outlines.pixels(truth)
    picture = b"P4 %d %d " % inside.shape[::-1] + np.packbits(inside[::-1], axis=1).tobytes()
    command = ["potrace", "--backend", "eps", "--cleartext", "--longcoding", "--unit", "100"]
    text = subprocess.run(command, input=picture, capture_output=True, check=True).stdout.decode()
    paths: list[list[Floats]] = []
    for numbers, verb in re.findall(r"^([-\d ]+) (moveto|rlineto|rcurveto)$", text, re.MULTILINE):
        points = np.array(numbers.split(), dtype=float).reshape(-1, 2) / 100
        if verb == "moveto":
            paths.append([points + first - 0.5])
        else:
            start = paths[-1][-1][-1]
            is_line = verb == "rlineto"
            steps = np.linspace(0, points[0], 4) if is_line else np.vstack([[0, 0], points])
            paths[-1].append(start + steps)
    return np.array(max(paths, key=len)[1:])


def decimate(line: Floats, knots: int) -> Floats:
    """Blender's Decimate on a Bézier with automatic handles, down to so many knots."""
    obj = add_curve()
    add_bezier(obj.data, line, cyclic=True)
    select(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.select_all(action="SELECT")
    bpy.ops.curve.decimate(ratio=knots / len(line))
    bpy.ops.object.mode_set(mode="OBJECT")
    (points,), (left, right) = lines_of(obj), handles_of(obj.data.splines[0])
    return np.stack([points, right, np.roll(left, -1, 0), np.roll(points, -1, 0)], axis=1)[..., :2]


def main() -> None:
    rng = np.random.default_rng(7)
    truths = outlines.examples(rng)

    def print_row(name: str, results: list[Floats]) -> None:
        print(
            f"| {name} | " + " | ".join(f"{x:.2f}" for x in outlines.score(truths, results)) + " |"
        )

    print("| method | error | knots | found | invented |\n|---|--:|--:|--:|--:|")
    for way in outlines.WAYS:
        lines = [outlines.arriving(each, way, rng) for each in truths]
        ours = [to_bezier(line, cyclic=True, rule="arcs", clean=True) for line in lines]
        print_row(f"{way}, Clean Up", ours)
        if way == "traced" and shutil.which("potrace"):
            print_row("traced, potrace", list(map(potrace, truths)))
        print_row(f"{way}, Decimate", list(map(decimate, lines, map(len, ours))))


if __name__ == "__main__":
    main()
