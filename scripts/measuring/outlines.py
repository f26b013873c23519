"""Outlines with a known truth, the ways in which they arrive, and how well they are cleaned up."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from contourpy import contour_generator
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath
from scipy.signal import lfilter

from core.base.arrays import Floats, ranges
from core.base.cubics import bernstein
from core.base.vectors import angles_between, row_lengths

from .. import shapes
from . import measures

WAYS = ("traced", "sampled", "jittered", "flattened")
#: What tracers make of a black and white picture. "corners" have no points in line.
PIXEL_WAYS = ("traced", "traced corners", "pixel edges", "pixel corners")
LOGO_WAYS = (*PIXEL_WAYS, "anti-aliased", "jittered", "rounded")


class Score(NamedTuple):
    #: The RMS distance both ways, in pixels.
    error: float
    #: Per true segment.
    knots: float
    #: Per true corner.
    found: float
    invented: float


def letters(font: str, text: str, size: float, rng: np.random.Generator) -> list[Floats]:
    """The contours of a font that matplotlib ships, as closed cubics, (n, 4, 2)."""
    file, found = Path(matplotlib.get_data_path(), "fonts", "ttf", f"{font}.ttf"), []
    for letter in text:
        path: Any = TextPath((0, 0), letter, size=1.35 * size, prop=FontProperties(fname=file))
        contours: list[list[Floats]] = []
        for segment, code in path.iter_bezier():
            controls = segment.control_points
            if code == path.MOVETO:
                contours.append([])
            elif np.ptp(controls, axis=0).any():
                a, b, c = (
                    controls if len(controls) == 3 else (controls[0], controls.mean(0), controls[1])
                )
                contours[-1].append(np.array([a, (a + 2 * b) / 3, (c + 2 * b) / 3, c]))
        found += [_turned(np.array(each), rng) for each in contours if len(each) > 2]
    return found


def plates(count: int, size: float, rng: np.random.Generator) -> list[Floats]:
    """Polygons of four to seven straights. About half of their corners are rounded."""
    found = []
    for _ in range(count):
        angles = np.cumsum(rng.uniform(1, 1.6, rng.integers(4, 8)))
        corners = (
            size / 2 * rng.uniform(0.8, 1.1, len(angles)) * np.exp(2j * np.pi * angles / angles[-1])
        )
        ahead = np.roll(corners, -1) - corners
        room = 0.4 * np.minimum(abs(ahead), np.roll(abs(ahead), 1))
        ahead /= abs(ahead)
        back, turns = np.roll(ahead, 1), np.angle(ahead / np.roll(ahead, 1))
        radii = size * rng.uniform(0.06, 0.15, len(angles)) * (rng.random(len(angles)) < 0.5)
        setback = np.minimum(radii * np.tan(abs(turns) / 2), room)
        handle = setback * 4 / 3 * np.tan(abs(turns) / 4) / np.tan(abs(turns) / 2)
        starts, ends = corners - setback * back, corners + setback * ahead
        arcs = np.column_stack([starts, starts + handle * back, ends - handle * ahead, ends])
        straights = np.linspace(ends, np.roll(starts, -1), 4).T
        cubics = np.stack([arcs, straights], axis=1).reshape(-1, 4)
        cubics = cubics[cubics[:, 0] != cubics[:, 3]]
        found.append(_turned(np.stack([cubics.real, cubics.imag], axis=-1), rng))
    return found


def examples(rng: np.random.Generator) -> list[Floats]:
    """Other fonts, letters and sizes than those on which Clean Up was tuned."""
    fonts = ("DejaVuSans-BoldOblique", 210), ("DejaVuSerif-Italic", 290), ("DejaVuSansMono", 190)
    found = [each for font, size in fonts for each in letters(font, "FTbmu&0", size, rng)]
    return found + plates(6, 170, rng) + plates(6, 280, rng)


def drawn(cubics: Floats, per_cubic: int = 60) -> Floats:
    return (bernstein(np.arange(per_cubic) / per_cubic) @ cubics).reshape(-1, 2)


def pixels(cubics: Floats, samples: int = 1) -> tuple[Floats, Floats]:
    """The share of each pixel that lies inside, from samples² places, and the first's centre."""
    line = drawn(cubics, 16)
    first = np.floor(line.min(axis=0)) - 3
    width, height = (np.ptp(line, axis=0) + 8).astype(int)
    # Each crossing of an edge with a row of samples switches all samples to its right.
    start = (line - first + 0.5) * samples - 0.5
    end = np.roll(start, -1, axis=0)
    low, high = np.sort(np.ceil([start[:, 1], end[:, 1]]).astype(np.int64), axis=0)
    rows, edges = ranges(low, high - low), np.arange(len(line)).repeat(high - low)
    x, y = (end - start)[edges].T
    columns = np.ceil(start[edges, 0] + (rows - start[edges, 1]) * x / y).astype(np.int64)
    switches = np.zeros((height * samples, width * samples), dtype=np.int8)
    np.add.at(switches, (rows, columns), np.sign(y).astype(np.int8))
    inside = switches.cumsum(axis=1, dtype=np.int8) != 0
    return inside.reshape(height, samples, width, samples).mean(axis=(1, 3)), first


def traced(cubics: Floats, samples: int = 1) -> Floats:
    """The longest line that marching squares find in a picture of the outline."""
    inside, first = pixels(cubics, samples)
    lines: Any = contour_generator(z=inside).lines(0.5 - 1e-9 * (samples > 1))
    return max(lines, key=len)[:-1] + first


def along_pixel_edges(middles: Floats) -> Floats:
    """From the middles of a ring's pixel edges, as `traced` gives them, to the pixels' corners."""
    following = np.roll(middles, -1, axis=0)
    corners = np.where(middles % 1 != 0, middles, following)
    return np.where(corners % 1 != 0, corners, (middles + following) / 2)


def without_points_in_line(line: Floats) -> Floats:
    edges = np.roll(line, -1, axis=0) - line
    return line[angles_between(edges, np.roll(edges, 1, axis=0)) > 1e-6]


def arriving(cubics: Floats, way: str, rng: np.random.Generator) -> Floats:
    """The closed polyline that a user would import."""
    if way in PIXEL_WAYS:
        line = along_pixel_edges(traced(cubics)) if way.startswith("pixel") else traced(cubics)
        return without_points_in_line(line) if way.endswith("corners") else line
    if way == "anti-aliased":
        return traced(cubics, 8)
    if way == "rounded":
        return arriving(cubics, "flattened", rng).round(1)
    if way == "flattened":
        bend = np.linalg.norm(np.diff(cubics, 2, axis=1), axis=2).max(axis=1)
        counts = np.maximum(np.ceil(np.sqrt(6 * bend / 8 / 0.1)), 1)
        return np.vstack(
            [bernstein(np.arange(n) / n) @ c for n, c in zip(counts, cubics, strict=True)]
        )
    line = np.roll(drawn(cubics, 400), -137, axis=0)
    even = shapes.evenly(line, round(row_lengths(np.roll(line, 1, axis=0) - line).sum()))
    return even + rng.normal(0, 0.25, even.shape) * (way == "jittered")


def score(truths: Sequence[Floats], results: Sequence[Floats]) -> Score:
    """A true corner of over 40° is found if the result turns by over 25° within 1.5 pixels.

    Such a turn is invented if no true one of 10° lies within 3.
    """
    squares, corners, found, invented = [], 0, 0, 0
    for truth, result in zip(truths, results, strict=True):
        a, b = (shapes.evenly(drawn(each, 24), 600) for each in (truth, result))
        squares += [
            measures.distances(a, drawn(result, 24)) ** 2,
            measures.distances(b, drawn(truth, 24)) ** 2,
        ]
        true_turns, sharp = _turns(truth), result[_turns(result) > 25, 0]
        gaps = np.linalg.norm(truth[:, None, 0] - sharp, axis=2)
        corners += int((true_turns > 40).sum())
        found += int((gaps[true_turns > 40] < 1.5).any(axis=1).sum())
        invented += int((~(gaps[true_turns > 10] < 3).any(axis=0)).sum())
    knots = sum(map(len, results)) / sum(map(len, truths))
    return Score(float(np.sqrt(np.mean(squares))), knots, found / corners, invented / corners)


def recording(seed: int) -> tuple[Floats, Floats]:
    """A made-up track in metres with hairpins, and its fixes, which have stops and spikes."""
    rng = np.random.default_rng(seed)
    bends = np.concatenate(
        [
            [
                *rng.normal(0, 0.004) * np.ones(rng.integers(150, 400)),
                *np.full(40, side * np.pi / 40),
            ]
            for side in (1, -1) * 4
        ]
    )
    truth = np.cumsum(np.exp(1j * np.cumsum(bends)))
    truth = np.column_stack([truth.real, truth.imag])
    driven = np.cumsum(rng.uniform(5, 17) * rng.uniform(0.85, 1.15, len(truth)))
    metres = driven[driven < len(truth) - 1].astype(int)
    repeats = np.ones(len(metres), dtype=int)
    repeats[rng.choice(len(metres), 3)] = rng.integers(20, 200, 3)
    metres = metres.repeat(repeats)
    drift = lfilter([0.19**0.5], [1, -0.9], rng.normal(0, 3, (len(metres), 2)), axis=0)
    fixes = truth[metres] + drift
    spikes = np.arange(10, len(fixes) - 10, len(fixes) // 4) + rng.integers(5)
    angles = rng.uniform(0, 2 * np.pi, len(spikes))
    fixes[spikes] += rng.uniform(60, 150, (len(spikes), 1)) * shapes.on_ellipse(angles, 1)
    return truth, fixes


def _turned(cubics: Floats, rng: np.random.Generator) -> Floats:
    angle = np.radians(rng.uniform(2, 9) * rng.choice([-1, 1]))
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    return cubics @ turn + rng.uniform(0, 1, 2)


def _turns(cubics: Floats) -> Floats:
    """In degrees, at the start of each."""
    leave, arrive = cubics[:, 1] - cubics[:, 0], cubics[:, 3] - cubics[:, 2]
    return np.degrees(angles_between(np.roll(arrive, 1, axis=0), leave))
