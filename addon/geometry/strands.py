"""Read and write the attributes of hair curves and of Grease Pencil drawings."""

from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Curves
from numpy.typing import NDArray

from ...core.internal import Ints, Refusal
from ..blend.bulk import Field
from ..blend.rebuild import take_over
from ..blend.rollback import Changes

# The values of the attribute "curve_type". Without it, all curves are Catmull-Rom.
CATMULL_ROM, POLY, BEZIER, NURBS = range(4)

_FIELDS = {
    "BOOLEAN": Field("value", np.bool_),
    "BYTE_COLOR": Field("color_srgb", width=4),
    "FLOAT": Field("value"),
    "FLOAT2": Field("vector", width=2),
    "FLOAT4": Field("vector", width=4),
    "FLOAT4X4": Field("value", width=16),
    "FLOAT_COLOR": Field("color", width=4),
    "FLOAT_VECTOR": Field("vector", width=3),
    "INT": Field("value", np.int32),
    "INT16_2D": Field("value", np.int16, 2),
    "INT32_2D": Field("value", np.int32, 2),
    "INT8": Field("value", np.int8),
    "QUATERNION": Field("value", width=4),
}


class Attribute(NamedTuple):
    data_type: str
    domain: str
    values: NDArray


def read_offsets(curves: Any) -> Ints:
    is_hair = isinstance(curves, Curves)
    if not (len(curves.curves) if is_hair else curves.attributes.domain_size("CURVE")):
        return np.zeros(1, dtype=np.int64)
    offsets = curves.curve_offset_data if is_hair else curves.curve_offsets
    return Field("value", np.int32).read(offsets).astype(np.int64)


def read_attributes(hair: Curves) -> dict[str, Attribute]:
    attributes = {}
    attribute: Any
    for attribute in hair.attributes:
        kind = attribute.data_type
        if kind == "STRING":
            values = np.array([item.value for item in attribute.data], dtype=np.object_)
        elif kind in _FIELDS:
            values = _FIELDS[kind].read(attribute.data)
        else:
            raise Refusal(f"attribute '{attribute.name}' has the unknown type {kind}")
        attributes[attribute.name] = Attribute(kind, attribute.domain, values)
    return attributes


def can_resize(hair: Curves) -> bool:
    """Whether this Blender can resize hair curves. Blender 4.2 can only add them."""
    return hasattr(hair, "resize_curves")


def write_hair(hair: Curves, sizes: Ints, attributes: dict[str, Attribute]) -> None:
    """Write to hair that is empty, or that has as many curves and `can_resize`."""
    if hair.curves:
        hair.resize_curves(sizes.tolist())
    else:
        hair.add_curves(sizes.tolist())
    _write_attributes(hair.attributes, attributes)
    # Blender caches how many curves it has of each type. Adding none makes it count again.
    hair.add_curves([])
    hair.update_tag()


def write_strokes(drawing: Any, sizes: Ints, attributes: dict[str, Attribute]) -> None:
    """Write to a drawing that has as many strokes."""
    drawing.resize_strokes(sizes.tolist())
    strings = {name: each for name, each in attributes.items() if each.data_type == "STRING"}
    _write_attributes(
        drawing.attributes, {n: attributes[n] for n in attributes if n not in strings}
    )
    # As for hair, but here it takes a real change to make Blender count the types again.
    drawing.add_strokes([1])
    drawing.remove_strokes(indices=[len(sizes)])
    # Blender drops string attributes whenever strokes are resized or removed, so they come last.
    _add_attributes(drawing.attributes, strings)
    drawing.tag_positions_changed()


def _write_attributes(stored: Any, attributes: dict[str, Attribute]) -> None:
    for name in set(stored.keys()) - set(attributes):
        stored.remove(stored[name])
    _add_attributes(stored, attributes)


def _add_attributes(stored: Any, attributes: dict[str, Attribute]) -> None:
    for name, attribute in attributes.items():
        if name not in stored:
            stored.new(name, attribute.data_type, attribute.domain)
        items = stored[name].data
        if attribute.data_type == "STRING":
            for item, value in zip(items, attribute.values, strict=True):
                item.value = value
        else:
            _FIELDS[attribute.data_type].write(items, attribute.values)


def swap_for_empty(hair: Curves, changes: Changes) -> Curves:
    """Replace `hair` with a data-block that has the same settings, but no curves."""
    empty = changes.created(bpy.data.hair_curves.new(hair.name))
    for material in hair.materials:
        empty.materials.append(material)
    changes.on_failure(empty.user_remap, hair)
    take_over(hair, empty, changes)
    return empty
