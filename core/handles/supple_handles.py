"""Let a rule set the handles of a Bézier while it is edited, except those that the user has set.

Blender cannot store custom data on a knot, and a knot's state must survive every edit, copy and
undo. So the state is encoded in its two handle types:

| types | knot |
|---|---|
| both aligned | Follows the rule |
| one free, one aligned, not in line | Follows the rule, and is a corner because of its angle |
| one free, one aligned, in line | Steered by the user. The aligned handle follows the free one |
| any other | Set by the user. An aligned handle follows the opposite one |
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Bools, Floats
from ..base.batch import Batch
from ..base.bezier import aim_vector_handles
from ..base.clusters import is_among
from ..base.tolerances import FLOAT32_ROUNDING, TINY
from ..base.vectors import row_lengths
from ..options import Options
from ..refining.rule_handles import levelled_handles, rule_handle_vectors

#: Blender's handle types.
FREE, AUTO, VECTOR, ALIGNED = range(4)
# Directions that differ by more radians are not the same.
TURNED = 1e-3


@dataclass(frozen=True)
class Knots:
    """A curve's Béziers. `handles` is (2, n, 3) and `types` (2, n): left, then right."""

    batch: Batch
    handles: Floats
    types: NDArray[np.uint8]
    #: The left handles, the knots, and the right handles.
    selected: Bools

    @cached_property
    def handle_vectors(self) -> Floats:
        """(2, n, 3): from each left handle to its knot, and from there to the right handle."""
        return np.array([self.batch.points - self.handles[0], self.handles[1] - self.batch.points])

    @cached_property
    def is_mixed(self) -> Bools:
        """Per knot: whether one handle is free and the other aligned."""
        mixed: Bools = (self.types.min(axis=0) == FREE) & (self.types.max(axis=0) == ALIGNED)
        return mixed

    def point_apart(self, a: Floats, b: Floats) -> Bools:
        """Whether two vectors at each knot point different ways, by more than rounding."""
        length_a, length_b = np.linalg.norm(a, axis=-1), np.linalg.norm(b, axis=-1)
        gap = np.linalg.norm(a * length_b[..., None] - b * length_a[..., None], axis=-1)
        rounding = FLOAT32_ROUNDING * abs(self.batch.points).max(axis=1) * (length_a + length_b)
        differ: Bools = gap > TURNED * length_a * length_b + rounding
        return differ

    def plain(self) -> "Knots":
        """With the types that a Bézier of this shape would have without us."""
        by_shape = np.where(self.point_apart(*self.handle_vectors), FREE, ALIGNED)
        return replace(self, types=np.where(self.is_mixed, by_shape, self.types).astype(np.uint8))

    def for_user(self) -> "Knots":
        """With handle types that tell the rule to leave all knots alone."""
        types = self.types.copy()
        types[:, self.is_mixed] = FREE
        types[1, (types == ALIGNED).all(axis=0)] = FREE
        return replace(self, types=types)

    def has_layout_of(self, other: "Knots") -> bool:
        own, others = self.batch, other.batch
        return np.array_equal(own.offsets, others.offsets) and (own.cyclic == others.cyclic).all()

    def equals(self, other: "Knots") -> bool:
        pairs = (self.batch.points, other.batch.points), (self.handles, other.handles)
        same = all(np.array_equal(*pair) for pair in (*pairs, (self.types, other.types)))
        return same and self.has_layout_of(other)


class Update(NamedTuple):
    """The knots as they were found, as they should be, and which of them are steered."""

    found: Knots
    wanted: Knots
    steered: Bools


def update_knots(
    found: Knots, options: Options, last: Update | None, keyed: Bools | bool = False
) -> Update:
    """What the knots should be, after Blender or the user has changed them.

    The `last` update tells a handle that the user has turned from one that has yet to follow its
    knots. `keyed` says per knot whether an animation moves it.
    """
    if last and found.has_layout_of(last.wanted):
        found = _with_handles_carried(found, last, keyed)
    steered = _steered(found, last)
    wanted = ruled_knots(found, options, steered)
    turned = _turned(found, last)
    if turned.any():
        turned &= found.point_apart(found.handle_vectors, wanted.handle_vectors)
    if not turned.any():
        return Update(found, wanted, steered)

    # Blender turns an aligned handle along with the one that is dragged.
    change = np.linalg.norm(found.handle_vectors - wanted.handle_vectors, axis=2)
    score = turned * (1 + found.selected[::2] + change / (change.max() + TINY) / 2)
    knots = np.flatnonzero(turned.any(axis=0))
    side = score[:, knots].argmax(axis=0)
    types = found.types.copy()
    is_smooth = ~wanted.point_apart(*wanted.handle_vectors)[knots]
    follows = np.isin(types[1 - side, knots], (FREE, ALIGNED))
    types[1 - side[follows], knots[follows]] = np.where(is_smooth[follows], ALIGNED, FREE)
    types[side, knots] = FREE
    steered[knots] = follows & is_smooth
    return Update(found, ruled_knots(replace(found, types=types), options, steered), steered)


def _with_handles_carried(found: Knots, last: Update, keyed: Bools | bool) -> Knots:
    """Put back the handles of knots that a key or a script has moved without them.

    Blender leaves one handle where it was, and turns an aligned one until it is opposite. Or a key
    takes back a move of the knot, but not that of its handles. Neither is the user's steering.
    """
    earlier = last.wanted
    rounding = 4 * FLOAT32_ROUNDING * abs(earlier.handles).max(axis=(0, 2))
    stayed = abs(found.handles - earlier.handles).max(axis=2) <= rounding
    is_left_behind = stayed.any(axis=0) & (stayed | (found.types == ALIGNED)).all(axis=0)
    is_bent = found.point_apart(*found.handle_vectors)
    is_out_of_line = (
        is_bent & ~earlier.point_apart(*earlier.handle_vectors) & (found.types == ALIGNED).any(0)
    )
    has_moved = (found.batch.points != earlier.batch.points).any(axis=1)
    is_straightened_corner = found.is_mixed & ~last.steered & ~is_bent
    carried = is_left_behind & (keyed | (last.steered & has_moved) | is_straightened_corner)
    carried |= keyed & is_out_of_line
    is_dragged = found.selected[::2].any(axis=0) & ~found.selected[1] & ~has_moved
    carried &= ~is_dragged & (found.types == earlier.types).all(axis=0)
    if not carried.any():
        return found
    moved = earlier.handles + (found.batch.points - earlier.batch.points)
    return replace(found, handles=np.where(carried[:, None], moved, found.handles))


def _steered(found: Knots, last: Update | None) -> Bools:
    """Per knot: whether the user has set its direction before this update."""
    if not found.is_mixed.any():
        return found.is_mixed.copy()
    steered = found.is_mixed & ~found.point_apart(*found.handle_vectors)
    if last and found.has_layout_of(last.wanted):
        # In the middle of a drag, Blender puts handles back as they were when it began.
        as_left = (found.types == last.wanted.types).all(axis=0)
        as_left &= ~_is_reversed(found.batch, last.wanted.batch)
        return np.where(as_left, last.steered, steered)
    if last and len(found.batch.sizes) == len(last.found.batch.sizes):
        # A knot that is extruded or subdivided from a steered one inherits its types.
        batch = found.batch
        old = last.found.batch.points
        if len(batch.points) > len(old):
            is_doubled: Bools = row_lengths(batch.edges) == 0
            is_doubled |= batch.preceding(is_doubled)
            is_old = is_among(batch.points, old) & ~(is_doubled & found.selected[1])
            steered &= is_old | ~found.handle_vectors.any(axis=(0, 2))
    return steered


def _is_reversed(batch: Batch, earlier: Batch) -> Bools:
    """Per knot: whether Switch Direction has put another in its place."""
    moved = (batch.points != earlier.points).any(axis=1)
    curves = batch.per_point(np.arange(len(batch.sizes)))
    mirrored = batch.index(curves, batch.offsets[curves] - np.arange(len(curves)) - 1)
    return moved & (batch.points == earlier.points[mirrored]).all(axis=1)


def _turned(found: Knots, last: Update | None) -> Bools:
    """(2, n): the ruled or steered handles that the user may just have rotated."""
    ours = (found.types == ALIGNED) | found.is_mixed
    if last is None:
        return ours & found.selected[::2] & ~found.selected[1]
    if not (
        np.array_equal(found.batch.points, last.found.batch.points)
        and found.has_layout_of(last.found)
    ):
        return np.zeros_like(ours)
    # A drag that snaps brings the same handles again and again.
    is_new = (
        found.point_apart(found.handle_vectors, each.handle_vectors)
        for each in (last.found, last.wanted)
    )
    return ours & np.logical_and(*is_new) & (found.types == last.wanted.types)


def ruled_knots(knots: Knots, options: Options, steered: Bools) -> Knots:
    """The knots with the rule's handles, except at those that are `steered` or the user's."""
    batch = knots.batch
    types = knots.types.copy()
    is_ruled = (types == ALIGNED).all(axis=0) | (knots.is_mixed & ~steered)
    if (types == VECTOR).any():
        knots = replace(knots, handles=aim_vector_handles(batch, knots.handles, types == VECTOR))
    vectors = knots.handle_vectors
    if not is_ruled.all():
        lengths = np.linalg.norm(vectors, axis=2, keepdims=True) + TINY
        follows = (types == ALIGNED) & knots.point_apart(*vectors)
        vectors = np.where(follows[..., None], (vectors / lengths)[::-1] * lengths, vectors)
    by_rule, corners = rule_handle_vectors(batch, options, ~is_ruled, vectors)
    if options.heights:
        by_rule = levelled_handles(batch, by_rule, corners)

    types[:, is_ruled] = ALIGNED
    if corners.any():
        types[0, corners & knots.point_apart(*by_rule)] = FREE
    left, right = np.where(is_ruled[:, None], by_rule, vectors)
    # As Blender will store them.
    handles = np.array([batch.points - left, batch.points + right], dtype=np.float32)
    return replace(knots, handles=handles.astype(np.float64), types=types)
