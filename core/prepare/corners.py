"""Find corners, and round them."""

import numpy as np

from ..arrays import Bools, Floats, Ints, angles_between, row_lengths
from ..batch import Batch
from .outline import Outline

# A turn that equals the corner angle up to single-precision rounding is not sharper than it.
ANGLE_TOLERANCE = 1e-6
# A line that folds back this closely has no room for an arc.
FOLDED = np.pi - 1e-4
# An edge of which the arcs leave less than this share is gone.
USED_UP = 1e-6


def turns_of(batch: Batch) -> Floats:
    """The angle by which the line turns at each point. Beside an edge of no length it is 0."""
    edges = batch.edges
    return angles_between(batch.preceding(edges), edges)


def find_corners(batch: Batch, angle: float) -> Bools:
    corners: Bools = turns_of(batch) > angle + ANGLE_TOLERANCE
    return corners


def round_corners(outline: Outline, corners: Bools, radius: float) -> Outline:
    """Put an arc in each corner's place. Its ends lie on the edges, and stand for the corner."""
    batch = outline.batch
    turns = turns_of(batch)
    corners = corners & (turns < FOLDED)
    lengths = row_lengths(batch.edges) + 1e-100

    # An arc starts r tan(turn / 2) from its corner. Two that would overlap shrink by one factor.
    reach = np.where(corners, min(radius, 1e90) * np.tan(turns / 2), 0.0)
    fit = lengths / np.maximum(reach + batch.following(reach), lengths)
    reach *= np.minimum(fit, batch.preceding(fit))
    used_up = reach + batch.following(reach) >= lengths * (1 - USED_UP)
    ahead = batch.differences(batch.points) / lengths[:, None]
    back = batch.preceding(ahead)

    copies = 1 + corners
    result, guides = outline.take(np.repeat(np.arange(len(copies)), copies)).with_guides()
    second = np.cumsum(copies) - 1
    old, ends = np.flatnonzero(corners), second[corners]
    starts = ends - 1
    reach, back, ahead = reach[old, None], back[old], ahead[old]
    result.batch.points[starts] -= reach * back
    result.batch.points[ends] += reach * ahead

    # As a rational cubic, with c = cos(turn / 2): handles go 2c / (1 + 2c) of the way in.
    cosine = np.cos(turns[old] / 2)
    handle = reach * (2 * cosine / (1 + 2 * cosine))[:, None]
    guides.arrive[result.batch.before(starts)], guides.leave[ends] = back, ahead
    guides.drawn[starts], guides.weight[starts] = True, (1 + 2 * cosine) / 3
    guides.leave[starts], guides.arrive[starts] = handle * back, handle * ahead
    return _without_edges(result, second[used_up])


def _without_edges(outline: Outline, edges: Ints) -> Outline:
    """Drop edges that arcs have used up. An input point at either end stays exactly."""
    assert outline.guides
    batch, guides, pinned = outline.batch, outline.guides, outline.pinned
    before, ends = batch.before(edges), batch.after(edges)
    # Where the line was smooth, the rule now meets an arc directly and takes over the heading.
    guides.arrive[before[~pinned[edges]]] = guides.arrive[edges[~pinned[edges]]]
    guides.leave[ends[~pinned[ends]]] = guides.leave[edges[~pinned[ends]]]
    pinned[ends] = True
    from_input = ~guides.drawn[before]
    for values in (batch.points, outline.origins):
        values[ends[from_input]] = values[edges[from_input]]
    return outline.take(np.delete(np.arange(len(batch.points)), edges))
