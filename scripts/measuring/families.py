"""Seeded families of input for Clean Up: drafted parts, traced text, and noisy recordings."""

from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from core.base.arrays import Floats

from .. import shapes
from . import measures, outlines


def drafted_part(seed: int, decimals: int = 1) -> Floats:
    """A plate with slots, steps, tabs, keyways and nut traps, turned and rounded to 0.001."""
    rng = np.random.default_rng(seed)
    width, height = rng.uniform((80, 50), (200, 120)).round(decimals)
    corners, points = [0, width, width + height * 1j, height * 1j], []
    for side, (corner, length) in enumerate(zip(corners, (width, height) * 2, strict=True)):
        points.append(corner)
        middles = np.arange(22, length - 21, 36)
        for middle in middles[rng.random(len(middles)) < 0.5]:
            half = _half_feature(rng).round(decimals) * (1, rng.choice([1, 1, -1]))
            feature = np.vstack([half * (-1, 1), half[::-1]]) @ (1, 1j)
            points += list(corner + (middle + feature) * 1j**side)
    turned = np.array(points) * np.exp(1j * rng.uniform(0, 2 * np.pi) * rng.integers(2))
    return np.column_stack([turned.real, turned.imag]).round(3)


def _half_feature(rng: np.random.Generator) -> Floats:
    """From the plate's edge inward, each point as its distance from the middle, and its depth."""
    ledge, depths = rng.uniform(0.8, 2), np.cumsum(rng.uniform(2, 5, 3))
    ledges = {"slot": [0], "keyway": [1, 0], "steps": [2, 1, 0], "nut trap": [0, 1, 0]}
    widths = rng.uniform(1.5, 3) + ledge * np.array(ledges[rng.choice(list(ledges))])
    levels = np.append(0, depths[: len(widths)]).repeat(2)[1:-1]
    return np.column_stack([widths.repeat(2), levels])


def traced_text(text: str, font: str, size: float, way: str = "traced") -> list[Floats]:
    """The rings of a black and white picture of one line, whose font is `size` pixels high."""
    figure = Figure(figsize=(len(text) * size / 72, 2 * size / 72), dpi=72)
    figure.text(0.02, 0.3, text, fontsize=size, family=font)
    canvas: Any = FigureCanvasAgg(figure)
    canvas.draw()
    is_ink = np.asarray(canvas.buffer_rgba())[::-1, :, 0] < 128
    lines: Any = contour_generator(z=is_ink.astype(float)).lines(0.5)
    rings = [line[:-1] for line in lines]
    if way.startswith("pixel"):
        rings = list(map(outlines.along_pixel_edges, rings))
    return list(map(outlines.without_points_in_line, rings)) if way.endswith("corners") else rings


def hairpins(seed: int, radius: float = 5.0) -> Floats:
    """A dense mountain road, whose legs are joined by half circles."""
    rng, turn = np.random.default_rng(seed), round(np.pi * radius * 10)
    bends = [
        [*np.zeros(rng.integers(300, 900)), *np.full(turn, side * np.pi / turn)]
        for side in (1, -1) * 3
    ]
    road = np.cumsum(np.exp(1j * np.cumsum([*np.concatenate(bends), *np.zeros(400)]))) / 10
    return np.column_stack([road.real, road.imag])


def recorded(truth: Floats, step: float, sigma: float, seed: int) -> Floats:
    """Fixes along an open line, one step apart, with white noise."""
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(truth, axis=0), axis=1)))
    places = np.linspace(0, along[-1], round(along[-1] / step) + 1)
    fixes = np.column_stack([np.interp(places, along, each) for each in truth.T])
    return fixes + np.random.default_rng(seed).normal(0, sigma, fixes.shape)


def laps(count: int) -> Floats:
    """A noisy track that goes round one oval, with a hundred fixes per lap."""
    oval = 100 * shapes.on_ellipse(np.linspace(0, 1.994 * np.pi * count, 100 * count))
    return oval + np.random.default_rng(0).normal(0, 0.4, oval.shape)


def errors(result: Floats, truth: Floats) -> tuple[float, float]:
    """The RMS and the greatest distance between two open lines, measured both ways."""
    ways = [np.vstack([each, each[::-1]]) for each in (result, truth)]
    found = [measures.distances(shapes.evenly(a, 3000), b) for a, b in (ways, ways[::-1])]
    return float(np.sqrt(np.mean(np.square(found)))), float(np.max(found))
