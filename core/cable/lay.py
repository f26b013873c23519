"""Lay one cable: find its way, let it settle, fit a Bézier to it, and check that."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, offsets_of
from ..base.batch import Batch
from ..base.bezier import flatten_bezier
from ..base.obstacles import UP, Obstacles
from ..base.vectors import lengths_along, row_lengths, unit_rows
from ..options import Options
from ..outline.extras import Extras
from ..outline.outline import Outline
from ..plan import Plan
from .route import follow
from .settle import Chain, gap_limits, settle

# A stiffness of 0 and one of 1 resist bending over these lengths, in radii.
STIFFNESS = (22.0, 70.0)
# A chain cannot show a bend that is tighter than its edges, so it is at least so many edges stiff.
LEAST_STIFFNESS = 5.0
# The length of an edge of the chain, in radii.
EDGE = 4.5
# The fewest and the most edges of a chain. These overrule that length.
EDGES = (24, 150)
# A cable runs straight for so many radii where its direction is given.
PLUG = 3.0
# How far the chain lies from a surface, in radii.
GAP = 1.05
# How far the Bézier may stray from the chain, in radii.
FIT = 0.28
# A centre line that comes closer to a surface than this many radii cuts into it.
CUTTING = 0.5
# A cable was lengthened if it is longer than wanted by more than this share.
LENGTHENED = 0.02


class Span(NamedTuple):
    """The part of a cable between two points that stay."""

    #: The route that was drawn, or just the two ends.
    line: Floats
    #: Without a length, it gets that of the way which is found.
    length: float | None
    #: The directions in which it starts and ends, or zero where they are free.
    leave: Floats
    arrive: Floats


class Material(NamedTuple):
    radius: float
    #: The share by which each span is made longer.
    slack: float
    #: From 0 for string to 1 for a hose.
    stiffness: float


class Laid(NamedTuple):
    """A Bézier. Its `handles` are positions, (2, n, 3)."""

    knots: Floats
    handles: Floats
    #: Per knot: the number of its span, plus its share of that span's length.
    places: Floats
    #: The centre line as a polyline.
    line: Floats
    wanted_length: float
    #: The points of the scene that it still cuts into.
    cuts: Floats

    @property
    def lengthened(self) -> float:
        """The share by which it had to be made longer than wanted, or 0."""
        share = float(lengths_along(self.line)[-1]) / self.wanted_length - 1
        return share * (share > LENGTHENED)


def lay(
    spans: Sequence[Span], material: Material, obstacles: Obstacles, dense: bool = False
) -> Laid:
    """Raises a Refusal if there is no way. With `dense`, each point of the chain is a knot."""
    radius = material.radius
    ways = [_way(span, obstacles, radius) for span in spans]
    lengths = (1 + material.slack) * np.array(
        [span.length or lengths_along(way.line)[-1] for span, way in zip(spans, ways, strict=True)]
    )
    chain, joints = _chain(ways, lengths, radius)
    stiffness = radius * STIFFNESS[0] * (STIFFNESS[1] / STIFFNESS[0]) ** material.stiffness
    stiffness = max(stiffness, LEAST_STIFFNESS * float(np.median(chain.lengths)))
    points = settle(chain, obstacles, GAP * radius, stiffness, _side(spans))

    knots, handles, places = _fitted(points, joints, None if dense else FIT * radius)
    line = flatten_bezier(Batch.of_line(knots), handles, 4 if dense else 24).points
    cuts = find_cuts(line, points[joints], radius, obstacles)
    return Laid(knots, handles, places, line, float(lengths.sum()), cuts)


def find_cuts(line: Floats, held: Floats, radius: float, obstacles: Obstacles) -> Floats:
    """The points of the scene that a cable along `line` cuts into, except where it is `held`."""
    points = _evenly(line, int(min(lengths_along(line)[-1] / radius, 4000)) + 1)
    is_held = np.zeros(len(points), dtype=bool)
    is_held[np.linalg.norm(points - held[:, None], axis=2).argmin(axis=1)] = True
    least = CUTTING * np.minimum(radius, gap_limits(points, is_held, obstacles) - radius / 2)
    surface = obstacles.nearest(points)
    crosses = np.append(obstacles.hits(points[:-1], points[1:]), False) & (least > 0)
    cuts: Floats = surface[(row_lengths(points - surface) < least) | crosses]
    return cuts


def _way(span: Span, obstacles: Obstacles, radius: float) -> Span:
    """The span with a line that is clear, and without directions that lead into something."""
    (start, end), line = span.line[[0, -1]], span.line
    leave, arrive = unit_rows(np.array([span.leave, span.arrive])) * PLUG * radius
    leave, arrive = (
        plug * _is_free(at, way * plug, obstacles, radius)
        for at, plug, way in ((start, leave, 1), (end, arrive, -1))
    )
    if len(line) > 2:
        line = _evenly(line, int(np.clip(lengths_along(line)[-1] / (2 * EDGE * radius), 8, 80)))
    way = follow(np.vstack([start + leave, line[1:-1], end - arrive]), obstacles, radius)
    return Span(np.vstack([start, start + leave, way, end - arrive, end]), None, leave, arrive)


def _is_free(start: Floats, plug: Floats, obstacles: Obstacles, radius: float) -> bool:
    tip = (start + plug)[None]
    is_blocked = obstacles.hits(tip - 0.9 * plug, tip)[0]
    return not is_blocked and bool(obstacles.distances(tip)[0] > CUTTING * radius)


def _chain(ways: Sequence[Span], lengths: Floats, radius: float) -> tuple[Chain, Ints]:
    """The chain along all the ways, and the indices of the points where the spans begin and end."""
    longest = np.maximum(lengths, [lengths_along(way.line)[-1] for way in ways])
    edge = np.clip(EDGE * radius, longest.sum() / EDGES[1], longest.sum() / EDGES[0])
    points = [ways[0].line[:1]]
    held = [True]
    wanted = []
    sizes = []
    for way, length, extent in zip(ways, lengths, longest, strict=True):
        first, last = (float(np.linalg.norm(plug)) for plug in (way.leave, way.arrive))
        count = max(round((extent - first - last) / edge), 4)
        # The straight parts at its ends are single edges, which are held.
        points += [way.line[1:2][: bool(first)], _with_its_corners(way.line[1:-1], count)[1:]]
        points += [way.line[-1:][: bool(last)]]
        held += [True] * bool(first) + [False] * (count - 1) + [True] * (1 + bool(last))
        inner = max(length - first - last, radius) / count
        wanted += [first] * bool(first) + [inner] * count + [last] * bool(last)
        sizes.append(bool(first) + count + bool(last))
    is_held = np.array(held)
    chain = Chain(np.vstack(points), is_held, np.array(wanted), np.cumsum(is_held[:-1]) - 1)
    return chain, offsets_of(sizes)


def _with_its_corners(line: Floats, edges: int) -> Floats:
    """Nearly even edges along a way. They pass through its corners, or they would cut those off."""
    along = lengths_along(line)
    points = _evenly(line, edges)
    nearest = np.round(along / along[-1] * edges).astype(np.int64)
    is_inner = (nearest > 0) & (nearest < edges)
    points[nearest[is_inner]] = line[is_inner]
    return points


def _side(spans: Sequence[Span]) -> Floats:
    """The level direction across the cable that its ends face, or else the front."""
    across = unit_rows(np.cross(spans[-1].line[-1] - spans[0].line[0], UP)[None])[0]
    leave, arrive = unit_rows(np.array([spans[0].leave, spans[-1].arrive]))
    facing = leave - arrive + (0.01, -0.1, 0.0)
    side: Floats = across * np.sign(across @ facing) if across.any() else np.array([0.0, -1, 0])
    return side


def _fitted(points: Floats, joints: Ints, tolerance: float | None) -> tuple[Floats, Floats, Floats]:
    """The knots, the handles and the places of a Bézier that has a knot on each of the `joints`."""
    batch = Batch.of_line(points)
    outline = Outline.of(batch, batch.edges_between())
    is_knot: Bools = np.isin(np.arange(len(points)), joints) | (tolerance is None)
    options = Options(rule="fair", spline_type="bezier", tolerance=tolerance)
    result = Plan(replace(outline, required=is_knot), options, Extras()).result
    assert result.handles is not None
    assert result.trace
    indices = result.trace.edge + result.trace.fraction.astype(np.float64)
    return result.points, result.handles, np.interp(indices, joints, np.arange(len(joints)))


def _evenly(line: Floats, edges: int) -> Floats:
    along = lengths_along(line)
    stops = np.linspace(0, along[-1], edges + 1)
    return np.column_stack([np.interp(stops, along, column) for column in line.T])
