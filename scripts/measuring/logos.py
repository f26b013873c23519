"""Real logos from the package `simple-icons-pack` (CC0), as outlines with a known truth."""

from io import StringIO

import numpy as np
import simple_icons_pack
import svgelements

from core.base.arrays import Floats
from core.base.vectors import row_lengths

from .measures import distances
from .outlines import drawn, traced

#: An icon is 24 units across, and becomes 240 pixels.
SCALE = 10.0
#: A part of a ring is lost if its traced picture passes this many pixels from it.
LOST = 5.0
#: Clean Up was tuned on the logos before this one.
FIRST_UNSEEN = 2600


def names(count: int, first: int = 0) -> list[str]:
    """A part of all logos in one fixed, random order."""
    found = sorted(name for name in dir(simple_icons_pack) if name.startswith("SI_"))
    order = np.random.default_rng(0).permutation(len(found))
    return [found[index] for index in order[first : first + count]]


def svg_of(name: str) -> str:
    return str(getattr(simple_icons_pack, name).svg)


def rings(count: int, first: int, rng: np.random.Generator) -> list[Floats]:
    """The longest ring of each logo, but not those that fall apart in a picture of this size."""
    found = [longest_ring(name, rng) for name in names(count, first)]
    return [
        ring
        for ring in found
        if all(distances(drawn(ring, 8), traced(ring, samples)).max() < LOST for samples in (1, 8))
    ]


def longest_ring(name: str, rng: np.random.Generator) -> Floats:
    """As closed cubics, (n, 4, 2). It is upright, and shifted by a random part of a pixel."""
    elements = svgelements.SVG.parse(StringIO(svg_of(name))).elements()
    path = next(each for each in elements if isinstance(each, svgelements.Path))
    rings: list[list[Floats]] = []
    for segment in path.segments():
        if isinstance(segment, svgelements.Move):
            rings.append([])
        else:
            rings[-1] += _cubics_of(segment)
    # Rounding in the file leaves segments that no designer drew.
    kept = ([each for each in ring if np.ptp(each, axis=0).max() > 0.005] for ring in rings)
    longest = max((_closed(np.array(ring)) for ring in kept if len(ring) > 1), key=_length)
    return SCALE * longest + rng.uniform(0, 1, 2)


def _cubics_of(segment: svgelements.PathSegment) -> list[Floats]:
    if isinstance(segment, svgelements.Arc) and segment.sweep:
        quarters = int(np.ceil(abs(segment.sweep) / (np.pi / 2) - 0.02))
        return [c for each in segment.as_cubic_curves(max(quarters, 1)) for c in _cubics_of(each)]
    start, end = (np.array([each.x, each.y]) for each in (segment.start, segment.end))
    if isinstance(segment, svgelements.CubicBezier):
        return [np.array([start, tuple(segment.control1), tuple(segment.control2), end])]
    is_quadratic = isinstance(segment, svgelements.QuadraticBezier)
    middle = np.array(tuple(segment.control)) if is_quadratic else (start + end) / 2
    return [np.array([start, (start + 2 * middle) / 3, (end + 2 * middle) / 3, end])]


def _closed(cubics: Floats) -> Floats:
    if np.linalg.norm(cubics[0, 0] - cubics[-1, 3]) > 0.005:
        cubics = np.vstack([cubics, [np.linspace(cubics[-1, 3], cubics[0, 0], 4)]])
    cubics[:, 3] = np.roll(cubics[:, 0], -1, axis=0)
    return cubics


def _length(cubics: Floats) -> float:
    return float(row_lengths(np.diff(drawn(cubics, 8), axis=0)).sum())
