"""Find knots at which a rule's handles give a shape that is already there.

The shape is an outline of given cubics. Wherever the rule's segment strays from its cubic, that
is split in the middle, until all are close enough.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.batch import Batch
from ..base.bezier import mirror_outer_handles
from ..base.cubics import distances_to_cubics
from ..options import Options
from ..outline.curved_input import Beziers, with_input_cubics
from ..outline.extras import Extras
from ..outline.outline import Outline
from ..plan import Plan
from ..refining.rule_handles import rule_handle_vectors

# The most times that a segment is halved.
ROUNDS = 7
# The parameters at which a cubic is compared with the rule's.
_CHECKED = np.array([0.2, 0.5, 0.8])


def with_enough_knots(outline: Outline, options: Options, tolerances: Floats) -> Outline:
    """The outline with its cubics split until the rule stays within each curve's tolerance.

    Its ends and corners are taken to keep their own handles.
    """
    for _ in range(ROUNDS):
        strays = rule_strays(outline, options, outline.required) > outline.batch.per_point(
            tolerances
        )
        if not strays.any():
            break
        outline = outline.split(np.flatnonzero(strays).astype(np.float64) + 0.5)
    return outline


def rule_strays(outline: Outline, options: Options, kept: Bools) -> Floats:
    """Per edge: how far its cubic is from the rule's, if the `kept` knots keep their handles."""
    batch = outline.batch
    edges = np.flatnonzero(outline.has_cubic)
    own = own_handle_vectors(outline)
    by_rule, _ = rule_handle_vectors(batch, options, kept, own)
    arrive, leave = np.where(kept[:, None], own, by_rule)[..., : batch.dims]
    parts = np.array([batch.positions, leave, batch.following(arrive), batch.edges])[:, edges]
    strays = np.zeros(len(kept))
    if len(edges):
        points = outline.cubics(edges).at(_CHECKED)[..., : batch.dims].swapaxes(0, 1)
        strays[edges] = np.max([distances_to_cubics(each, *parts) for each in points], axis=0)
    return strays


def own_handle_vectors(outline: Outline) -> Floats:
    """(2, n, d): those of the given cubics, and on any other edge those of a straight."""
    batch = outline.batch
    has_cubic = outline.has_cubic[:, None]
    leave = arrive = batch.differences(batch.points) / 3
    if outline.given:
        leave = np.where(has_cubic, outline.given.leave, leave)
        arrive = np.where(has_cubic, outline.given.arrive, arrive)
    vectors = np.array([batch.preceding(arrive), leave])
    mirror_outer_handles(batch, *vectors)
    return vectors


def few_knots(line: Floats, options: Options, tolerance: float) -> tuple[Floats, Floats]:
    """Knots on an open, dense `line`, and handles, (2, n, d). Keep those of the two ends."""
    batch = Batch.of_line(line)
    tolerance = max(tolerance, 1e-3 * batch.diameters[0])
    fitting = Options(rule="fair", spline_type="bezier", tolerance=tolerance)
    fitted = Plan(Outline.of(batch, batch.edges_between()), fitting, Extras()).result
    assert fitted.handles is not None
    knots = replace(batch, points=fitted.points, offsets=fitted.offsets)
    beziers = Beziers(np.ones(len(knots.points), dtype=bool), *fitted.handles)
    outline = with_input_cubics(Outline.of(knots, knots.edges_between()), beziers, None)
    outline = with_enough_knots(outline, options, np.array([tolerance]))
    points = outline.batch.points
    (left, right) = own_handle_vectors(outline)
    return points, np.array([points - left, points + right])
