"""Round corners with arcs."""

import numpy as np

from ..arrays import Bools, Floats, Ints, angles_between, row_lengths
from .cubics import Cubics
from .outline import Outline

# A line that folds back this closely has no room for an arc.
FOLDED = np.pi - 1e-4
# An edge of which the arcs leave less than this share is gone.
USED_UP = 1e-6
# The parameters at which a drawn edge is measured.
_MARKS = np.linspace(0, 1, 33)


def round_corners(outline: Outline, corners: Bools, radius: float) -> Outline:
    """Put an arc in each corner's place. Its ends lie on the edges, and stand for the corner."""
    batch, turns = outline.batch, outline.turns()
    corners = corners & (turns < FOLDED)
    lengths = row_lengths(batch.edges) + 1e-100
    curved = np.flatnonzero(outline.drawn & (corners | batch.following(corners)))
    outline, _ = outline.with_guides()
    cubics = outline.cubics(curved)
    marks = np.linalg.norm(np.diff(cubics.at(_MARKS)[..., : batch.dims], axis=1), axis=2)
    lengths[curved] = marks.sum(axis=1) + 1e-100

    # An arc starts r tan(turn / 2) from its corner. Two that would overlap shrink by one factor.
    reach = np.where(corners, min(radius, 1e90) * np.tan(turns / 2), 0.0)
    fit = lengths / np.maximum(reach + batch.following(reach), lengths)
    reach *= np.minimum(fit, batch.preceding(fit))
    used_up = reach + batch.following(reach) >= lengths * (1 - USED_UP)

    # What is left of each edge, and which way that starts and ends.
    leaving = batch.differences(batch.points) / lengths[:, None]
    arriving = leaving.copy()
    starts = batch.points + reach[:, None] * leaving
    ends = batch.following(batch.points) - batch.following(reach)[:, None] * arriving
    t0 = _parameters(marks, reach[curved])
    t1 = _parameters(marks, lengths[curved] - batch.following(reach)[curved])
    cubics = cubics.part(t0, np.maximum(t1, t0 + USED_UP))
    starts[curved], ends[curved] = cubics.start, cubics.end
    leaving[curved], arriving[curved] = cubics.directions()

    copies = 1 + corners
    result, guides = outline.take(np.repeat(np.arange(len(copies)), copies)).with_guides()
    own_edge, old = np.cumsum(copies) - 1, np.flatnonzero(corners)
    before, new = batch.before(old), own_edge[old] - 1
    arcs = _arcs(ends[before], arriving[before], leaving[old], starts[old], batch.dims)
    result.batch.points[new], result.batch.points[new + 1] = arcs.start, arcs.end
    result.stops[new] = result.stops[new + 1] = False
    guides.arrive[own_edge[before]], guides.leave[new + 1] = arriving[before], leaving[old]
    guides.slack[new] = guides.slack[new + 1] = 0.0
    guides.draw(own_edge[curved], cubics)
    guides.draw(new, arcs)
    return _without_edges(result, own_edge[used_up], ~corners[used_up])


def _arcs(start: Floats, back: Floats, ahead: Floats, end: Floats, dims: int) -> Cubics:
    """With c = cos(turn / 2), a circle has handles of chord / (1 + 2c) and weights (1 + 2c) / 3."""
    factor = 1 + 2 * np.cos(angles_between(back[:, :dims], ahead[:, :dims]) / 2)
    handle = row_lengths((end - start)[:, :dims]) / factor
    leave, arrive = (
        v * (handle / (row_lengths(v[:, :dims]) + 1e-100))[:, None] for v in (back, ahead)
    )
    return Cubics(start, leave, arrive, end, np.column_stack([factor, factor]) / 3)


def _parameters(marks: Floats, distances: Floats) -> Floats:
    """Where each cubic has come that far, given its lengths from mark to mark."""
    passed = (distances[:, None] - (np.cumsum(marks, axis=1) - marks)) / (marks + 1e-100)
    parameters: Floats = passed.clip(0, 1).sum(axis=1) / marks.shape[1]
    return parameters


def _without_edges(outline: Outline, edges: Ints, from_input: Bools) -> Outline:
    """Drop edges that arcs have used up. An input point at either end stays exactly."""
    assert outline.guides
    batch, guides, pinned = outline.batch, outline.guides, outline.pinned
    before, ends = batch.before(edges), batch.after(edges)
    # Where the line was smooth, the rule now meets an arc directly and takes over the heading.
    guides.arrive[before[~pinned[edges]]] = guides.arrive[edges[~pinned[edges]]]
    guides.leave[ends[~pinned[ends]]] = guides.leave[edges[~pinned[ends]]]
    pinned[ends] = True
    for values in (batch.points, outline.origins, outline.stops):
        values[ends[from_input]] = values[edges[from_input]]
    return outline.take(np.delete(np.arange(len(batch.points)), edges))
