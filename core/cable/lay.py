"""Lay one cable: find its way, let it settle, fit a Bézier to it, and check that."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..base.bezier import flatten_bezier
from ..base.obstacles import UP, Obstacles
from ..base.vectors import lengths_along, unit_rows
from ..options import Options
from ..outline.extras import Extras
from ..outline.outline import Outline
from ..plan import Plan
from ..result import SEGMENT_EDGES
from .chain import EDGE, chain_along
from .cuts import cuts_itself, find_cuts
from .settle import settle, was_at_rest
from .way import GAP, Span, find_way, surfaced

# Stiffnesses, and the lengths in radii over which they resist bending.
STIFFNESS = {0.0: 8.0, 0.4: 35.0, 1.0: 70.0}
# A chain with long edges shows a bend as well as one with short edges does, if it is stiffer in
# proportion. It need not be more than so many edges stiff for that.
ENOUGH_EDGES = 5.0
# How far the Bézier may stray from the chain, in radii.
FIT = 0.28
# A cable was lengthened if it is longer than wanted by more than this share.
LENGTHENED = 0.02
# A cable is laid again from its own result at most so often.
MOST_REPEATS = 3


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
    cuts_itself: bool
    #: Whether the line that was given lay at rest, and so need not be replaced.
    was_at_rest: bool

    @property
    def joints(self) -> Ints:
        """The knots at which the spans begin and end."""
        numbers = np.arange(round(self.places[-1]) + 1)
        found: Ints = abs(self.places - numbers[:, None]).argmin(axis=1)
        return found

    @property
    def lengthened(self) -> float:
        """The share by which it had to be made longer than wanted, or 0."""
        share = float(lengths_along(self.line)[-1]) / self.wanted_length - 1
        return share if share > LENGTHENED else 0.0


def lay(
    spans: Sequence[Span], material: Material, obstacles: Obstacles, dense: bool = False
) -> Laid:
    """Raises a Refusal if there is no way. With `dense`, each point of the chain is a knot."""
    laid = _lay_once(spans, material, obstacles, dense)
    # The Bézier differs a little from the chain, which may be enough to make it slide on.
    for _ in range(MOST_REPEATS):
        if laid.was_at_rest or len(laid.cuts):
            break
        again = _lay_once(_spans_of(laid, spans), material._replace(slack=0), obstacles, dense)
        if again.was_at_rest or len(again.cuts):
            break
        laid = again._replace(wanted_length=laid.wanted_length)
    return laid


def _spans_of(laid: Laid, given: Sequence[Span]) -> list[Span]:
    """The `given` spans, as they have been laid."""
    spans = []
    for span, (first, last) in zip(given, pairwise(SEGMENT_EDGES * laid.joints), strict=True):
        line = laid.line[first : last + 1]
        leave, arrive = line[[1, -1]] - line[[0, -2]]
        length = float(lengths_along(line)[-1])
        spans.append(Span(line, length, leave * span.leave.any(), arrive * span.arrive.any()))
    return spans


def _lay_once(spans: Sequence[Span], material: Material, obstacles: Obstacles, dense: bool) -> Laid:
    radius = material.radius
    ways = [find_way(span, obstacles, radius) for span in surfaced(spans, obstacles, radius)]
    lengths = (1 + material.slack) * np.array(
        [span.length or lengths_along(way.line)[-1] for span, way in zip(spans, ways, strict=True)]
    )
    chain, joints = chain_along(ways, lengths, radius)
    radii = np.interp(material.stiffness, list(STIFFNESS), list(STIFFNESS.values()))
    edge = float(np.median(chain.lengths))
    stiffness = max(radii * radius, min(radii / EDGE, ENOUGH_EDGES) * edge)
    points = settle(chain, obstacles, GAP * radius, stiffness, _side(spans))

    # Beside a sharp bend of a soft cable, a smooth curve through the chain may swing into a wall.
    for max_distance in (None, FIT * radius):
        knots, handles, places = _fitted(
            points, joints, None if dense else FIT * radius, max_distance
        )
        line = flatten_bezier(Batch.of_line(knots), handles, SEGMENT_EDGES).points
        cuts = find_cuts(line, points[joints], radius, obstacles)
        if not len(cuts):
            break
    is_drawn = not any(way.has_corners for way in ways)
    stays = is_drawn and was_at_rest(chain.points, points, GAP * radius)
    wanted = float(lengths.sum())
    return Laid(knots, handles, places, line, wanted, cuts, cuts_itself(line, radius), stays)


def _side(spans: Sequence[Span]) -> Floats:
    """The level direction across the cable that its ends face, or else the front."""
    across = unit_rows(np.cross(spans[-1].line[-1] - spans[0].line[0], UP)[None])[0]
    leave, arrive = unit_rows(np.array([spans[0].leave, spans[-1].arrive]))
    facing = leave - arrive + (0.01, -0.1, 0.0)
    side: Floats = across * np.sign(across @ facing) if across.any() else np.array([0.0, -1, 0])
    return side


def _fitted(
    points: Floats, joints: Ints, tolerance: float | None, max_distance: float | None
) -> tuple[Floats, Floats, Floats]:
    """The knots, the handles and the places of a Bézier that has a knot on each of the `joints`."""
    batch = Batch.of_line(points)
    outline = Outline.of(batch, batch.edges_between())
    is_knot: Bools = np.isin(np.arange(len(points)), joints) | (tolerance is None)
    options = Options(
        rule="fair", spline_type="bezier", tolerance=tolerance, max_distance=max_distance
    )
    result = Plan(replace(outline, required=is_knot), options, Extras()).result
    assert result.handles is not None
    assert result.trace
    indices = result.trace.edge + result.trace.fraction.astype(np.float64)
    return result.points, result.handles, np.interp(indices, joints, np.arange(len(joints)))
