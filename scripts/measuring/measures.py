"""How well a smoothing method does. All curves here are closed."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from core.base.arrays import Floats
from core.base.vectors import distances_to_edges, row_dots

from .. import shapes

Method = Callable[[Floats], Floats]

DRAG_SHAPES = (shapes.SQUARE, shapes.RECTANGLE, shapes.L_SHAPE, shapes.TRAPEZOID, shapes.HOUSE)


def distances(points: Floats, curve: Floats) -> Floats:
    """From each point to the closed polyline `curve`, exactly."""
    edges = np.roll(curve, -1, axis=0) - curve
    tree = KDTree(curve + edges / 2)
    # An edge can only be the nearest if its middle is within half its length of the nearest middle.
    radii = tree.query(points)[0] + np.sqrt(row_dots(edges, edges).max()) / 2
    near = tree.query_ball_point(points, radii)
    owner, edge = np.repeat(np.arange(len(points)), [len(n) for n in near]), np.concatenate(near)
    result = np.full(len(points), np.inf)
    np.minimum.at(
        result, owner, distances_to_edges(points[owner], curve[edge], (curve + edges)[edge])
    )
    return result


def error(method: Method, pairs: Iterable[tuple[Floats, Floats]]) -> float:
    """The RMS distance from each dense line to its smoothed sample, averaged over the lines."""
    squares = [np.mean(distances(dense, method(sample)) ** 2) for dense, sample in pairs]
    return float(np.sqrt(squares).mean())


def thin(line: Floats, rng: np.random.Generator, strides: tuple[int, int] = (1, 8)) -> Floats:
    """Keep points that are a random number of points apart."""
    indices = np.concatenate([[0], np.cumsum(rng.integers(strides[0], strides[1] + 1, len(line)))])
    return line[indices[indices < len(line)]]


def simplify(line: Floats, tolerance: float = 1.0, cyclic: bool = True) -> Floats:
    """Douglas and Peucker's simplification."""
    loop = np.vstack([line, line[:1]])
    last = len(line) - (not cyclic)
    kept, spans = [0] if cyclic else [0, last], [(0, last)]
    while spans:
        start, stop = spans.pop()
        inner = loop[start + 1 : stop]
        chord = np.broadcast_to(loop[stop] - loop[start], inner.shape)
        gaps = distances_to_edges(inner, loop[start], loop[start] + chord)
        if len(gaps) and gaps.max() > tolerance:
            split = start + 1 + int(gaps.argmax())
            kept.append(split)
            spans += [(start, split), (split, stop)]
    return line[sorted(kept)]


def reversals(curve: Floats) -> int:
    """How often consecutive edges turn by more than 90°."""
    edges = np.roll(curve, -1, axis=0) - curve
    return int((row_dots(edges, np.roll(edges, 1, axis=0)) < 0).sum())


def drag_gain(method: Method, outlines: Iterable[Floats] = DRAG_SHAPES) -> float:
    """The furthest a curve moves when one point is nudged, as a multiple of the nudge."""
    nudge, gain = 0.001, 0.0
    for outline in outlines:
        for index in range(len(outline)):
            for direction in [(0.8, 0.6), (-0.6, 0.8)]:
                slide = np.zeros_like(outline)
                slide[index] = direction
                for stop in np.linspace(-0.2, 0.2, 21):
                    old, new = (method(outline + at * slide) for at in (stop, stop + nudge))
                    # The curve cannot have moved further than its points did.
                    if np.linalg.norm(new - old, axis=1).max() > gain * nudge:
                        gain = max(gain, distances(old, new).max() / nudge)
    return gain


def curvature(curve: Floats) -> Floats:
    """At each point, that of the circle through it and its neighbours. Signed in the plane."""
    ahead = np.roll(curve, -1, axis=0) - curve
    behind = np.roll(ahead, 1, axis=0)
    if curve.shape[1] == 2:
        area = behind[:, 0] * ahead[:, 1] - behind[:, 1] * ahead[:, 0]
    else:
        area = np.linalg.norm(np.cross(behind, ahead), axis=1)
    return 2 * area / np.linalg.norm([behind, ahead, behind + ahead], axis=2).prod(axis=0)


def fairness(method: Method, cages: Iterable[Floats]) -> Floats:
    """Geometric means of the curvature's variation, of its peak, and of the swing from the cage."""
    found = []
    for cage in cages:
        curve = method(cage)
        size = abs(curvature(curve))
        found.append([abs(size - np.roll(size, 1)).sum(), size.max(), distances(curve, cage).max()])
    return np.exp(np.log(found).mean(axis=0))


def count_crossings(lines: Sequence[ArrayLike], cyclic: bool = False) -> int:
    """As seen from above, by trying every pair of edges. Touching does not count."""
    flat = [np.asarray(line, dtype=float)[:, :2] @ [1, 1j] for line in lines]
    starts = np.concatenate([line if cyclic else line[:-1] for line in flat])
    ends = np.concatenate([np.roll(line, -1) if cyclic else line[1:] for line in flat])
    across = (ends - starts).conj()[:, None]
    first, last = (((each - starts[:, None]) * across).imag for each in (starts, ends))
    straddles = (first * last < 0) & (np.minimum(abs(first), abs(last)) > 1e-11 * abs(across))
    return int((straddles & straddles.T).sum() // 2)
