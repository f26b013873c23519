"""Choose the plane in which Keep Apart compares curves.

It is normally the ground plane. Curves in an upright plane would all overlap there, so they are
projected onto their own plane, and compared only with each other.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Floats, Ints, first_maxima, group_sums
from ..base.batch import Batch
from ..base.tolerances import TINY
from ..base.vectors import row_dots, row_lengths

# Curves lie in a plane if they leave it by less than this share of their size...
FLAT = 0.01
# ...and that is upright if its unit normal has less height than this.
UPRIGHT = 0.5
# Among curves that are not all in one plane, one has to keep to an upright plane this closely.
EXACTLY_FLAT = 1e-4
# Seen from above, curves lie on top of each other if they are this much longer than their extent.
OVERLAP = 1.01


class View:
    """A map to two dimensions for each of some curves."""

    def __init__(self, lines: Batch) -> None:
        #: Per curve: its two axes, (curves, 2, 3), and where they start. None is from above.
        self._axes: Floats | None = None
        if lines.points.shape[1] != 3 or not len(lines.points):
            return
        count = len(lines.sizes)
        if (axes := _common_plane(lines.points)) is not None:
            self._axes = np.broadcast_to(axes, (count, 2, 3))
            self._shifts = np.zeros((count, 2))
            return
        planes, directions = _upright_planes(lines)
        if planes.any():
            self._axes = np.zeros((count, 2, 3))
            self._axes[:, 0, :2] = directions
            self._axes[:, 1] = np.where(planes[:, None] > 0, (0, 0, 1), (0, 1, 0))
            # Each plane gets a cell of its own in a grid, far enough from the others.
            side = int(planes.max() ** 0.5) + 1
            self._shifts = np.column_stack(np.divmod(planes, side)) * 8 * abs(lines.points).max()

    def of(self, lines: Batch) -> Batch:
        """The same curves, perhaps with other points, so that their first two coordinates count."""
        if self._axes is None:
            return lines
        points = np.einsum("nij,nj->ni", lines.per_point(self._axes), lines.points)
        return replace(lines, points=points + lines.per_point(self._shifts), dims=2)


def _common_plane(points: Floats) -> Floats | None:
    """The two axes of the upright plane that all these points lie in, if there is one."""
    centred = points - points.mean(axis=0)
    axes = np.linalg.eigh(centred.T @ centred)[1].T[::-1]
    length, width, thickness = np.ptp(centred @ axes.T, axis=0)
    is_plane = thickness <= FLAT * width and width > EXACTLY_FLAT * length
    return axes[:2] if is_plane and abs(axes[2, 2]) < UPRIGHT else None


def _upright_planes(lines: Batch) -> tuple[Ints, Floats]:
    """Per curve: the number of its upright plane or 0, and the level direction in that plane."""
    filled = np.flatnonzero(lines.sizes)
    sizes = lines.sizes[lines.sizes > 0]
    plan_view = lines.points[:, :2]

    def farthest_from(points: Floats) -> Floats:
        distances = row_lengths(plan_view - points.repeat(sizes, axis=0))
        return plan_view[first_maxima(distances, lines.firsts)]

    starts = farthest_from(plan_view[lines.firsts])
    ends = farthest_from(starts)
    extents = row_lengths(ends - starts)
    normals = (ends - starts)[:, ::-1] * (-1, 1) / (extents[:, None] + TINY)
    aside = row_dots(plan_view - starts.repeat(sizes, axis=0), normals.repeat(sizes, axis=0))
    heights = np.maximum.reduceat(lines.points[:, 2], lines.firsts)
    heights -= np.minimum.reduceat(lines.points[:, 2], lines.firsts)
    slack = EXACTLY_FLAT * extents
    is_edge_on = np.maximum.reduceat(abs(aside), lines.firsts) <= slack
    lengths = group_sums(row_lengths(lines.edges[:, :2]) * lines.edges_between(), lines.offsets)

    planes = np.zeros(len(lines.sizes), np.int64)
    directions = np.tile([1.0, 0], (len(lines.sizes), 1))
    waiting = np.flatnonzero(is_edge_on)
    seeds = np.flatnonzero(is_edge_on & (sizes > 2) & (extents > 0) & (heights > FLAT * extents))
    # The longest curve gives the most accurate plane.
    for seed in seeds[np.argsort(-extents[seeds], kind="stable")]:
        if planes[filled[seed]]:
            continue
        tips = np.array([starts[waiting], ends[waiting]]) - starts[seed]
        reach = EXACTLY_FLAT * abs(tips).max(axis=(0, 2)) + slack[seed]
        in_plane = abs(tips @ normals[seed]).max(axis=0) <= reach
        members = filled[waiting[in_plane]]
        direction = normals[seed, ::-1] * (1, -1)
        # A straight road over a hill is in an upright plane too, but it is meant from above.
        if lengths[members].sum() > OVERLAP * np.ptp(tips[:, in_plane] @ direction):
            planes[members], directions[members] = planes.max() + 1, direction
            waiting = waiting[~in_plane]
    return planes, directions
