"""Measure Clean Up on outlines with a known truth, beside potrace and Blender's Decimate."""

import argparse
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from core import subdivide, to_bezier
from core.base.arrays import Floats

from .. import shapes
from ..blender import add_bezier, add_curve, handles_of, lines_of, select
from ..showcase.examples import press
from . import families, logos, measures, outlines


def potrace(truth: Floats) -> Floats:
    """From the same pixels as the traced outline, with its default settings."""
    inside, first = outlines.pixels(truth)
    picture = b"P4 %d %d " % inside.shape[::-1] + np.packbits(inside[::-1] > 0, axis=1).tobytes()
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
    return _cubics(lines_of(obj)[0], *handles_of(obj.data.splines[0]))


def logo_move(name: str, folder: Path) -> float:
    """How far the preset Outline moves a logo from Blender's SVG importer, over its size."""
    (file := folder / "logo.svg").write_text(logos.svg_of(name), encoding="utf-8")
    known = set(bpy.data.objects)
    bpy.ops.import_curve.svg(filepath=str(file))
    (obj,) = set(bpy.data.objects) - known
    before = _drawn_splines(obj)
    after = _drawn_splines(press(obj, "Outline"))
    bpy.data.objects.remove(obj)
    gaps = [
        np.min([measures.distances(np.vstack(own), line) for line in others], axis=0).max()
        for own, others in ((before, after), (after, before))
    ]
    return float(max(gaps) / np.ptp(np.vstack(before), axis=0).max())


def _drawn_splines(obj: Any) -> list[Floats]:
    """As closed lines. An open spline goes there and back."""
    found = []
    for spline, knots in zip(obj.data.splines, lines_of(obj), strict=True):
        cubics = _cubics(knots, *handles_of(spline)).astype(float)
        if spline.use_cyclic_u:
            found.append(outlines.drawn(cubics, 24))
        else:
            line = np.vstack([outlines.drawn(cubics[:-1], 24), cubics[-1:, 0]])
            found.append(np.vstack([line, line[::-1]]))
    return found


def _cubics(knots: Floats, left: Floats, right: Floats) -> Floats:
    return np.stack([knots, right, np.roll(left, -1, 0), np.roll(knots, -1, 0)], axis=1)[..., :2]


def print_table(truths: list[Floats], ways: Sequence[str], rng: np.random.Generator) -> None:
    def print_row(name: str, results: list[Floats]) -> None:
        figures = " | ".join(f"{x:.2f}" for x in outlines.score(truths, results))
        print(f"| {name} | {figures} |")

    print("| method | error | knots | found | invented |\n|---|--:|--:|--:|--:|")
    for way in ways:
        lines = [outlines.arriving(each, way, rng) for each in truths]
        ours = [to_bezier(line, cyclic=True, rule="arcs", clean=True) for line in lines]
        print_row(f"{way}, Clean Up", ours)
        if way == "traced" and shutil.which("potrace"):
            print_row("traced, potrace", list(map(potrace, truths)))
        if ways is outlines.WAYS:
            print_row(f"{way}, Decimate", list(map(decimate, lines, map(len, ours))))


def print_recordings() -> None:
    """With the options of the preset GPS Track."""
    options: dict[str, Any] = {"clean": True, "noise": "recording", "corner_angle": np.radians(135)}
    print("\n| recording | noise over step | RMS error | greatest |\n|---|--:|--:|--:|")
    for name, make, step in (("hairpins", families.hairpins, 1.5), ("circuits", shapes.circuit, 5)):
        for share in (0.3, 0.6, 1):
            found = []
            for seed in range(20):
                fixes = families.recorded(make(seed), step, share * step, seed)
                found.append(families.errors(subdivide(fixes, rule="arcs", **options), make(seed)))
            rms, greatest = np.max(found, axis=0) / (share * step)
            print(f"| {name} | {share} | {rms:.2f} | {greatest:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--logos", type=int, default=600, help="how many real logos to measure")
    count = parser.parse_args().logos
    rng = np.random.default_rng(7)
    print_table(outlines.examples(rng), outlines.WAYS, rng)
    print_recordings()
    if count:
        truths = logos.rings(count, logos.FIRST_UNSEEN, rng)
        print(f"\n{len(truths)} logos:")
        print_table(truths, outlines.LOGO_WAYS, rng)


if __name__ == "__main__":
    main()
