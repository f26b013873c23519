"""Read a curve's shape keys, and rebuild them for another number of points."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from bpy.types import Curve, Key, Object, ShapeKey
from numpy.typing import NDArray

from ...core.internal import Bools, Refusal
from ..blend.bulk import Field
from ..blend.rebuild import take_over
from ..blend.rollback import Changes
from .splines import CO, LEFT, RADIUS, RIGHT, TILT

# The range comes before the value, which it clamps.
_SETTINGS = (
    *("slider_min", "slider_max", "value"),
    *("mute", "interpolation", "vertex_group", "lock_shape", "select"),
)


@dataclass(frozen=True)
class Shape:
    name: str
    frame: float
    relative_to: int
    settings: dict[str, object]
    #: Per point.
    values: dict[Field, NDArray]
    #: Per Bézier point: the left and right handle.
    handles: NDArray


def read_shapes(curve: Curve, on_bezier: Bools) -> list[Shape]:
    """The curve's shape keys. The first is the basis."""
    shapes = []
    for block in curve.shape_keys.key_blocks if curve.shape_keys else ():
        if len(block.data) != len(on_bezier):
            raise Refusal(
                f"shape key '{block.name}' does not have as many points as the curve. "
                "Enter and leave Edit Mode to mend it"
            )
        shapes.append(
            Shape(
                name=block.name,
                frame=block.frame,
                relative_to=curve.shape_keys.key_blocks.find(block.relative_key.name),
                settings={name: getattr(block, name) for name in _SETTINGS if hasattr(block, name)},
                values={field: field.read(block.data) for field in (CO, RADIUS, TILT)},
                handles=read_handles(block, on_bezier),
            )
        )
    return shapes


def write_shapes(obj: Object, shapes: Sequence[Shape], on_bezier: Bools, changes: Changes) -> None:
    """Rebuild the shape keys for the new splines. Only a new Key data-block takes their size."""
    old = obj.data.shape_keys
    active = obj.active_shape_key_index
    changes.on_failure(_reattach, obj, old, active, changes)
    _detach(obj)

    # A frame is read-only. The first key gets 0, and a new absolute key the evaluation time.
    first = obj.shape_key_add(name="Supple Curves placeholder", from_mix=False)
    key = obj.data.shape_keys
    key.use_relative = not all(a.frame < b.frame for a, b in pairwise(shapes))
    blocks = [first] if shapes[0].frame == 0 else []
    for shape in shapes[len(blocks) :]:
        key.eval_time = shape.frame
        blocks.append(obj.shape_key_add(name=shape.name, from_mix=False))
    for block, shape in zip(blocks, shapes, strict=True):
        _fill(block, shape, on_bezier)
        block.relative_key = blocks[shape.relative_to]
    if first == blocks[0]:
        first.name = shapes[0].name
    else:
        obj.shape_key_remove(first)
    obj.active_shape_key_index = active
    take_over(old, key, changes)


def remove_shapes(obj: Object, changes: Changes) -> None:
    """Remove the shape keys. This cannot be rolled back, so use it on duplicates only."""
    if obj.data.shape_keys:
        changes.scratch(_detach(obj))


def _detach(obj: Object) -> Key:
    key: Key = obj.data.shape_keys
    # Blender would free the Key along with its last user.
    key.use_fake_user = True
    obj.shape_key_clear()
    key.use_fake_user = False
    return key


def _reattach(obj: Object, key: Key, active: int, changes: Changes) -> None:
    """Give the curve its Key back. `shape_keys` is read-only, so it replaces another Key."""
    if not obj.data.shape_keys:
        obj.shape_key_add(from_mix=False)
    changes.created(obj.data.shape_keys).user_remap(key)
    obj.active_shape_key_index = active


def _fill(block: ShapeKey, shape: Shape, on_bezier: Bools) -> None:
    # Each end of the range limits the other.
    block.slider_max = 10.0
    for name, value in shape.settings.items():
        setattr(block, name, value)
    for field, values in shape.values.items():
        field.write(block.data, values)
    write_handles(block, on_bezier, shape.handles)


def read_handles(block: ShapeKey, on_bezier: Bools) -> NDArray:
    if on_bezier.all():
        return np.array([LEFT.read(block.data), RIGHT.read(block.data)])
    pairs = [(p.handle_left, p.handle_right) for p in _bezier_points(block, on_bezier)]
    return np.array(pairs, dtype=np.float32).reshape(-1, 2, 3).swapaxes(0, 1)


def write_handles(block: ShapeKey, on_bezier: Bools, handles: NDArray) -> None:
    if on_bezier.all():
        LEFT.write(block.data, handles[0])
        RIGHT.write(block.data, handles[1])
        return
    for point, left, right in zip(_bezier_points(block, on_bezier), *handles, strict=True):
        point.handle_left, point.handle_right = left, right


def _bezier_points(block: ShapeKey, on_bezier: Bools) -> list[Any]:
    """The key's Bézier points. Bulk transfer fails if there are poly points among them."""
    points = list(block.data) if on_bezier.any() else []
    return [points[index] for index in np.flatnonzero(on_bezier)]
