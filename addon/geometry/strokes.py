"""Refine Grease Pencil strokes. Each drawing holds its attributes as hair does."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from bpy.types import Object
from mathutils import Matrix

from ...core.internal import Bools, FillMapping, Ints, Plan, Result, keep_fills
from ..blend.rollback import Changes
from ..blend.transforms import world_matrix
from ..options import ObjectOptions
from ..report import Note
from . import strands
from .base import NewGeometry, Scope
from .hair import HairGeometry
from .strands import Attribute

#: The size of each stroke of a drawing, and its attributes.
Strokes = tuple[Ints, dict[str, Attribute]]
# What places a stroke's fill, in the order of `FillMapping`: each one's type and default.
_UV_ATTRIBUTES: dict[str, tuple[str, Any]] = {
    "uv_rotation": ("FLOAT", 0.0),
    "uv_translation": ("FLOAT2", (0.0, 0.0)),
    "uv_scale": ("FLOAT2", (1.0, 1.0)),
}


def read_drawings(obj: Object, scope: Scope) -> list["StrokesGeometry"]:
    """The drawings that Blender's own tools would edit."""
    frames = {frame.drawing.as_pointer(): (layer, frame) for layer, frame in _frames(obj.data)}
    return [StrokesGeometry(obj, *each, scope) for each in frames.values()]


class StrokesGeometry(HairGeometry):
    trims = True

    def __init__(self, obj: Object, layer: Any, frame: Any, scope: Scope) -> None:
        super().__init__(frame.drawing, scope)
        self._layer = layer
        self._address = (layer.name, frame.frame_number)
        self.frame = None if frame == layer.current_frame() else frame.frame_number
        styles = {
            index: slot.material.grease_pencil
            for index, slot in enumerate(obj.material_slots)
            if slot.material and slot.material.grease_pencil
        }
        locked = [
            index
            for index, style in styles.items()
            if style.hide or (style.lock and not layer.ignore_locked_materials)
        ]
        self._has_placed_fill = any(style.fill_style != "SOLID" for style in styles.values())
        self._editable = ~np.isin(self._get("material_index", len(self.curved), 0), locked)
        self.chosen = self.chosen & self.batch.per_point(self._editable)

    def matrix(self, obj: Object) -> Matrix:
        layer = self._layer
        parent = self._layer.parent
        if not parent:
            return world_matrix(obj) @ layer.matrix_local
        bone = parent.pose and parent.pose.bones.get(layer.parent_bone)
        outer = world_matrix(parent) @ bone.matrix if bone else world_matrix(parent)
        return outer @ layer.matrix_parent_inverse @ layer.matrix_local

    def notes(self, options: ObjectOptions, plan: Plan) -> Counter[Note]:
        locked = 0 if self.partial else int((~self._editable).sum())
        return super().notes(options, plan) + Counter({Note.LOCKED_MATERIAL: locked})

    def _asked(self) -> Bools:
        return super()._asked() & self._editable

    def carry_over(self, result: Result) -> "NewDrawing":
        old = self.batch.sizes, self._attributes
        attributes = self._new_attributes(result)
        if self._has_placed_fill or _UV_ATTRIBUTES.keys() & attributes.keys():
            attributes |= self._fill_mapping(result)
        return NewDrawing(result, self._address, old, (np.diff(result.offsets), attributes))

    def _fill_mapping(self, result: Result) -> dict[str, Attribute]:
        """The attributes that keep gradient and texture fills where they were."""
        count = len(result.refined)
        old = [
            self._get(name, (count, *np.shape(default)), default)
            for name, (_, default) in _UV_ATTRIBUTES.items()
        ]
        strokes = replace(self.batch, points=result.points.astype(float), offsets=result.offsets)
        new = keep_fills(self.batch, strokes, FillMapping(*old), result.refined)
        return {
            name: Attribute(data_type, "CURVE", values)
            for (name, (data_type, _)), values in zip(_UV_ATTRIBUTES.items(), new, strict=True)
        }


class NewDrawing(NewGeometry):
    def __init__(
        self, result: Result, address: tuple[str, int], old: Strokes, new: Strokes
    ) -> None:
        """`address` is the layer's name and the frame's number, which also hold in a copy."""
        super().__init__(result)
        self._address, self._old, self._new = address, old, new

    def write(self, obj: Object, changes: Changes) -> None:
        name, number = self._address
        drawing = obj.data.layers[name].get_frame_at(number).drawing
        changes.on_failure(strands.write_strokes, drawing, *self._old)
        strands.write_strokes(drawing, *self._new)
        obj.data.update_tag()


class NewStrokes(NewGeometry):
    """All new drawings of one data-block."""

    def __init__(self, drawings: Sequence[NewGeometry]) -> None:
        self._drawings = drawings
        self.refined = np.concatenate([each.refined for each in drawings])
        self.size = sum(each.size for each in drawings)

    def write(self, obj: Object, changes: Changes) -> None:
        for drawing in self._drawings:
            drawing.write(obj, changes)

    def restore(self, obj: Object, backup: object) -> None:
        """Do nothing, since each drawing has registered its own rollback."""


def _frames(pencil: Any) -> Iterator[tuple[Any, Any]]:
    """The current frame of each editable layer, and with Multiframe the selected ones too."""
    several = bpy.context.scene.tool_settings.use_grease_pencil_multi_frame_editing
    for layer in filter(_is_open, pencil.layers):
        selected = [frame for frame in layer.frames if several and frame.select]
        for frame in (*selected, layer.current_frame()):
            if frame and frame.drawing:
                yield layer, frame


def _is_open(node: Any) -> bool:
    """Whether a layer is visible and unlocked, along with all groups that contain it."""
    return node is None or (not (node.hide or node.lock) and _is_open(node.parent_group))
