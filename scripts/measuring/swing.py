"""Measure Max Distance beside tension, the slider that other tools offer."""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.stats import gmean

from core import subdivide
from core.base.arrays import Floats

from .. import shapes
from . import measures

DEPTH = 6
# A bend that turns by fewer radians in all is too slight to see.
SLIGHT = np.radians(0.1)


class Comparison(NamedTuple):
    #: The greatest distance over the limit.
    excess: float
    #: The radius of the tightest bend over that under tension, as a geometric mean.
    width: float
    #: The mean number of inflections that a flat curve gains.
    inflections: float


def swing(points: Floats, curve: Floats, cyclic: bool = False) -> float:
    """How far the curve is from the polygon, or a point from the curve."""
    polygon, line = (each if cyclic else np.vstack([each, each[::-1]]) for each in (points, curve))
    return float(
        max(measures.distances(curve, polygon).max(), measures.distances(points, line).max())
    )


def with_tension(points: Floats, curve: Floats, limit: float) -> Floats:
    """The open `curve`, blended toward the polygon until it is within the limit."""
    edges = len(points) - 1
    places = np.linspace(0, edges, (edges << DEPTH) + 1)
    if len(curve) > len(places):  # It passes the points by.
        places = np.concatenate([[0], (places[1:] + places[:-1]) / 2, [edges]])
    edge = np.minimum(places.astype(int), edges - 1)
    t = (places - edge)[:, None]
    taut = points[edge] + (3 * t**2 - 2 * t**3) * np.diff(points, axis=0)[edge]
    share = brentq(lambda s: swing(points, taut + s * (curve - taut)) - limit, 0, 1, xtol=1e-4)
    blended: Floats = taut + share * (curve - taut)
    return blended


def inflections(curve: Floats) -> int:
    """How often a flat, open curve changes from a left to a right bend, or back."""
    edges = np.diff(curve, axis=0)
    turns = np.diff(np.unwrap(np.arctan2(edges[:, 1], edges[:, 0])))
    bends = np.add.reduceat(turns, np.flatnonzero(np.diff(np.sign(turns), prepend=2)))
    return int(np.count_nonzero(np.diff(np.sign(bends[abs(bends) > SLIGHT]))))


def compare(count: int, **options: Any) -> Comparison:
    """On random walks of ten points, half of them in 3D, held to a quarter of their swing."""
    excesses, widths, gained = [], [], []
    for seed in range(count):
        points = shapes.wander(seed, 10, 2 + seed % 2)
        plain = subdivide(points, DEPTH, **options)
        limit = swing(points, plain) / 4
        limited = subdivide(points, DEPTH, max_distance=limit, **options)
        excesses.append(swing(points, limited) / limit)
        ours, theirs = (
            abs(measures.curvature(each)[1:-1]).max()
            for each in (limited, with_tension(points, plain, limit))
        )
        widths.append(theirs / ours)
        if points.shape[1] == 2:
            gained.append(inflections(limited) - inflections(plain))
    return Comparison(max(excesses), float(gmean(widths)), float(np.mean(gained)))


def print_comparison(count: int) -> None:
    print("\n| rule | distance over the limit | tightest bend over tension's | new inflections |")
    print("|---|--:|--:|--:|")
    for rule in ("stable", "paper", "fair", "arcs"):
        found = compare(count, rule=rule)
        print(f"| {rule} | {found.excess:.3f} | {found.width:.1f} | {found.inflections:.2f} |")
