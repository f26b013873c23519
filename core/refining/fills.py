"""Keep the gradient or texture of a Grease Pencil fill in place when its stroke gets new points.

Blender lays a fill out from the stroke's first point, along its first edge. It then divides by the
stroke's `scale`, turns by its `rotation`, and adds its `translation`. A new first edge would turn
the whole fill, so those three have to make up for it.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.batch import Batch
from ..base.tolerances import TINY


class FillMapping(NamedTuple):
    """One row per stroke: an angle, and two pairs."""

    rotation: Floats
    translation: Floats
    scale: Floats


def keep_fills(old: Batch, new: Batch, mapping: FillMapping, changed: Bools) -> FillMapping:
    """The mapping under which the `new` strokes look filled as the `old` ones did.

    A fill that is scaled more one way than the other would need a shear. It gets the nearest fit.
    """
    strokes = np.flatnonzero(changed & (old.sizes > 2) & (new.sizes > 2))
    (old_origin, old_axes), (new_origin, new_axes) = (_frames(each, strokes) for each in (old, new))
    rotation, translation, scale = (np.array(each, dtype=np.float64) for each in mapping)

    cos, sin = np.cos(rotation[strokes]), np.sin(rotation[strokes])
    per_unit = np.divide(1, scale, out=np.zeros_like(scale), where=scale != 0)[strokes]
    turn = np.array([[cos, -sin], [sin, cos]]).transpose(2, 0, 1)
    to_texture = (turn * per_unit[:, None, :]) @ old_axes
    translation[strokes] += np.einsum("sij,sj->si", to_texture, new_origin - old_origin)

    # The new axes lead to (u_x, v_x) and (u_y, v_y) in the texture. Find the nearest rotation.
    (u_x, u_y), (v_x, v_y) = (to_texture @ new_axes.transpose(0, 2, 1)).transpose(1, 2, 0)
    mirrored = np.where(u_x * v_y < u_y * v_x, -1, 1)
    angle = np.arctan2(v_x - mirrored * u_y, u_x + mirrored * v_y)
    cos, sin = np.cos(angle), np.sin(angle)
    per_unit = np.column_stack([cos * u_x + sin * v_x, cos * v_y - sin * u_y])
    rotation[strokes] = angle
    scale[strokes] = np.divide(1, per_unit, out=np.zeros_like(per_unit), where=per_unit != 0)
    return FillMapping(rotation, translation, scale)


def _frames(batch: Batch, strokes: Ints) -> tuple[Floats, Floats]:
    """Each of these strokes' first point, (n, 3), and the two axes of its fill, (n, 2, 3)."""
    firsts = batch.offsets[strokes]
    points = batch.points[:, :3]
    # The sum of these over a stroke is the normal of its plane.
    areas = np.cross(points, batch.following(points))
    normals = np.add.reduceat(areas, batch.firsts)[np.searchsorted(batch.firsts, firsts)]
    along = points[firsts + 1] - points[firsts]
    axes = np.stack([along, np.cross(normals, along)], axis=1)
    return points[firsts], axes / (np.linalg.norm(axes, axis=2, keepdims=True) + TINY)
