"""Round corners with circular arcs.

Each corner becomes two points on its edges, with a given cubic between them. The edges beside it
get headings, so that they meet the arc without a kink.
"""

from dataclasses import replace

import numpy as np

from ..base import tuning
from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..base.cubics import Cubics
from ..base.tolerances import NEGLIGIBLE, TINY
from ..base.vectors import angles_between, row_lengths
from ..options import Options
from .outline import Outline

# A line that folds back this closely has no room for an arc.
FOLDED = np.pi - 1e-4
# An edge of which the arcs leave less than this share is gone.
USED_UP = 1e-6
# The arc of a lone corner takes at most this share of an edge, whose other end is not selected.
LONE_SHARE = 0.99
# The parameters at which a given cubic is measured.
_MARKS = np.linspace(0, 1, 33)


def round_corners(outline: Outline, corners: Bools, radius: float, spare: Bools) -> Outline:
    """With an arc of this `radius` in place of each corner, or less if edges are short.

    An arc replaces the `spare` points that are in its way.
    """
    corners = corners & ~spare & (outline.turns() < FOLDED)
    setback = np.zeros(len(corners))
    setback[~spare] = _setbacks(outline.keep(~spare), corners[~spare], radius)
    kept = ~_in_the_way(outline.batch, spare, setback)
    return _with_arcs(outline.keep(kept), corners[kept], setback[kept])


def _setbacks(outline: Outline, corners: Bools, radius: float) -> Floats:
    """Per point: how far from it its arc starts, which is r tan(turn / 2).

    Two arcs that would overlap shrink by one factor.
    """
    batch = outline.batch
    (lengths, _, _) = _measured_edges(outline, corners)
    setback: Floats = np.where(corners, min(radius, 1e90) * np.tan(outline.turns() / 2), 0.0)
    fit = lengths / np.maximum(setback + batch.following(setback), lengths)
    return setback * np.minimum(fit, batch.preceding(fit))


def _measured_edges(outline: Outline, corners: Bools) -> tuple[Floats, Ints, Floats]:
    """The length of each edge, the given cubics beside corners, and their lengths step by step."""
    batch = outline.batch
    lengths = row_lengths(outline.batch.edges) + TINY
    curved = np.flatnonzero(outline.has_cubic & (corners | batch.following(corners)))
    points = outline.with_given()[0].cubics(curved).at(_MARKS)[..., : batch.dims]
    marks = np.linalg.norm(np.diff(points, axis=1), axis=2)
    lengths[curved] = marks.sum(axis=1) + TINY
    return lengths, curved, marks


def _in_the_way(batch: Batch, spare: Bools, setback: Floats) -> Bools:
    """The spare points that lie within the setback of the nearest other point on either side."""
    found = np.zeros_like(spare)
    firm = np.flatnonzero(~spare)
    points = np.flatnonzero(spare & batch.per_point(batch.any(setback > 0)))
    curves = batch.curve_of(points)
    first, stop = (np.searchsorted(firm, batch.offsets[each]) for each in (curves, curves + 1))
    for side in (-1, 0):
        # On a closed curve, that point may lie across the seam.
        ends = firm[first + (np.searchsorted(firm, points) + side - first) % (stop - first)]
        away = row_lengths(batch.positions[points] - batch.positions[ends])
        found[points] |= away <= setback[ends] * (1 + tuning.IN_LINE)
    return found


def _with_arcs(outline: Outline, corners: Bools, setback: Floats) -> Outline:
    batch = outline.batch
    (lengths, curved, marks) = _measured_edges(outline, corners)
    outline, _ = outline.with_given()
    cubics = outline.cubics(curved)
    used_up = setback + batch.following(setback) >= lengths * (1 - USED_UP)

    # What is left of each edge, and which way that starts and ends.
    leaving = batch.differences(batch.points) / lengths[:, None]
    arriving = leaving.copy()
    starts = batch.points + setback[:, None] * leaving
    ends = batch.following(batch.points) - batch.following(setback)[:, None] * arriving
    t0 = _parameters(marks, setback[curved])
    t1 = _parameters(marks, lengths[curved] - batch.following(setback)[curved])
    cubics = cubics.part(t0, np.maximum(t1, t0 + USED_UP))
    starts[curved], ends[curved] = cubics.start, cubics.end
    leaving[curved], arriving[curved] = cubics.directions()

    copies = 1 + corners
    result, given = outline.take(np.repeat(np.arange(len(copies)), copies)).with_given()
    own_edge = np.cumsum(copies) - 1
    old = np.flatnonzero(corners)
    before = batch.before(old)
    new = own_edge[old] - 1
    arcs = _arcs(ends[before], arriving[before], leaving[old], starts[old], batch.dims)
    result.batch.points[new], result.batch.points[new + 1] = arcs.start, arcs.end
    result.required[new] = result.required[new + 1] = False
    given.arrive[own_edge[before]], given.leave[new + 1] = arriving[before], leaving[old]
    given.slack[new] = given.slack[new + 1] = 0.0
    given.set_cubics(own_edge[curved], cubics)
    given.set_cubics(new, arcs)
    return _without_edges(result, own_edge[used_up], ~corners[used_up])


def with_lone_corners(outline: Outline, selected: Bools, options: Options) -> Outline:
    """Make room for the arc at each corner that is selected without its neighbours.

    Only the parts of its two edges that the arc will replace become active.
    """
    assert options.corner_angle is not None
    batch = outline.batch
    turns = outline.turns()
    edges = batch.edges_between()
    lone = selected[outline.origins.astype(np.int64)] & edges & batch.preceding(edges)
    lone &= ~batch.preceding(outline.active) & ~outline.active
    lone &= (turns > options.corner_angle + NEGLIGIBLE) & (turns < FOLDED)
    if not lone.any():
        return outline
    lengths = row_lengths(batch.edges) + TINY
    room = LONE_SHARE * np.minimum(lengths, batch.preceding(lengths))
    setback = np.minimum(options.corner_radius * np.tan(turns / 2), room)
    corners = np.flatnonzero(lone)
    before = batch.before(corners)
    places = [
        corners + (setback / lengths)[corners],
        before + 1 - setback[corners] / lengths[before],
    ]
    split = outline.split(np.sort(np.concatenate(places)))
    at_corner = np.isin(split.origins, outline.origins[corners])
    active = split.active | at_corner | split.batch.following(at_corner)
    ends = ~(active & split.batch.preceding(active))
    stays = (split.pinned & ~at_corner) | ends, (split.required & ~at_corner) | ends
    return replace(split, active=active, pinned=stays[0], required=stays[1])


def _arcs(start: Floats, back: Floats, ahead: Floats, end: Floats, dims: int) -> Cubics:
    """The circular arcs that leave `start` along `back`, and setback `end` along `ahead`.

    With c = cos(turn / 2), the handles are chord / (1 + 2c) long, and weigh (1 + 2c) / 3.
    """
    factor = 1 + 2 * np.cos(angles_between(back[:, :dims], ahead[:, :dims]) / 2)
    handle = row_lengths((end - start)[:, :dims]) / factor
    leave, arrive = (
        v * (handle / (row_lengths(v[:, :dims]) + TINY))[:, None] for v in (back, ahead)
    )
    return Cubics(start, leave, arrive, end, np.column_stack([factor, factor]) / 3)


def _parameters(marks: Floats, distances: Floats) -> Floats:
    """The parameter at which each cubic has covered its distance.

    `marks`, (cubics, steps), are its lengths over equal steps of the parameter.
    """
    passed = (distances[:, None] - (np.cumsum(marks, axis=1) - marks)) / (marks + TINY)
    parameters: Floats = passed.clip(0, 1).sum(axis=1) / marks.shape[1]
    return parameters


def _without_edges(outline: Outline, edges: Ints, from_input: Bools) -> Outline:
    """Drop edges that arcs have used up. An input point at either end stays exactly."""
    assert outline.given
    batch, given, pinned = outline.batch, outline.given, outline.pinned
    before, ends = batch.before(edges), batch.after(edges)
    # Where the line was smooth, the rule now meets an arc directly and takes over the heading.
    given.arrive[before[~pinned[edges]]] = given.arrive[edges[~pinned[edges]]]
    given.leave[ends[~pinned[ends]]] = given.leave[edges[~pinned[ends]]]
    pinned[ends] = True
    for values in (batch.points, outline.origins, outline.required):
        values[ends[from_input]] = values[edges[from_input]]
    return outline.take(np.delete(np.arange(len(batch.points)), edges))
