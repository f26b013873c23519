"""Refine hair curves with all their attributes."""

import math
import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Curves, Object
from numpy.typing import NDArray

from ...core.internal import (
    ALIGNED,
    FREE,
    Batch,
    Beziers,
    Bools,
    Extras,
    Ints,
    Nurbs,
    Plan,
    Result,
    Trace,
    catmull_rom_handles,
)
from ..blend.rollback import Changes
from ..options import ObjectOptions
from ..report import Note
from . import strands
from .base import Geometry, NewGeometry, Scope
from .strands import Attribute

# Refined with the weights of the first, like shape keys.
_POSITIONS = ("position", "rest_position")
_POINT_PATH = re.compile(
    r"((?:data\.)?(?:curves\[(\d+)\]\.points|points|position_data|attributes\[\"(.+)\"\]\.data))"
    r"\[(\d+)\](.*)"
)


class HairGeometry(Geometry):
    trims = banks = False

    def __init__(self, curves: Any, scope: Scope) -> None:
        offsets = strands.read_offsets(curves)
        count = len(offsets) - 1
        total = offsets[-1]
        self._attributes = attributes = strands.read_attributes(curves)
        self._positions = [
            name
            for name in _POSITIONS
            if (found := attributes.get(name))
            and (found.data_type, found.domain) == ("FLOAT_VECTOR", "POINT")
        ]
        parts = [attributes[name].values for name in self._positions] or [np.empty((0, 3))]
        batch = Batch(np.hstack(parts).astype(float), offsets, self._get("cyclic", count, False), 3)
        selected = self._get(".selection", total, 1.0) > 0
        if ".selection" in attributes and attributes[".selection"].domain == "CURVE":
            selected = batch.per_point(selected)
        super().__init__(batch, scope, selected)

        self.radius, self.tilt = (
            found.values
            if (found := attributes.get(name)) and found[:2] == ("FLOAT", "POINT")
            else None
            for name in ("radius", "tilt")
        )
        self._types = self._get("curve_type", count, strands.CATMULL_ROM)
        self.is_bezier = self.curved = self._types == strands.BEZIER
        self.is_nurbs = self._types == strands.NURBS
        self.weighted = self.is_nurbs & batch.any(self._get("nurbs_weight", total, 1.0) != 1)
        if self.curved.any():
            sides = (attributes.get(f"handle_{side}") for side in ("left", "right"))
            reaches = np.array([each.values - parts[0] if each else 0 * parts[0] for each in sides])
            self.handles = batch.points + np.tile(reaches, len(parts))
            left, right = (
                np.isin(self._get(f"handle_type_{side}", total, FREE), (FREE, ALIGNED))
                for side in ("left", "right")
            )
            self.has_own_handles = batch.any(left | right)

    def notes(self, options: ObjectOptions, plan: Plan) -> Counter[Note]:
        trimmed = options.trims_ends and not (self.partial or self.trims)
        return super().notes(options, plan) + Counter({Note.HAIR_ENDS: int(trimmed)})

    def shapes(self) -> Extras:
        shapes = super().shapes()
        plain = self.batch.per_point(self._types == strands.CATMULL_ROM)
        if not plain.any():
            return shapes
        handles = catmull_rom_handles(self.batch)
        if shapes.beziers:
            handles = np.where(plain[:, None], handles, self.handles)
        return replace(
            shapes, beziers=Beziers(plain | self.batch.per_point(self.is_bezier), *handles)
        )

    def _point_in(self, path: str) -> int | None:
        return _point_in(path, self.batch.offsets, self._attributes)

    def _get(self, name: str, size: int | tuple[int, ...], default: object) -> NDArray:
        found = self._attributes.get(name)
        return found.values if found else np.full(size, default)

    def _nurbs(self, followed: Bools) -> Nurbs:
        count = len(self.curved)
        # The mode's first bit is "end point", and its second "Bézier".
        orders, modes = self._get("nurbs_order", count, 4), self._get("knots_mode", count, 0)
        weights = self._get("nurbs_weight", len(self.chosen), 1.0).astype(float)
        return Nurbs(weights, orders.astype(np.int64) * followed, (modes & 1) > 0, (modes & 2) > 0)

    def _has_values(self) -> bool:
        on_points = [name for name, each in self._attributes.items() if each.domain == "POINT"]
        return len(on_points) > len(self._positions)

    def carry_over(self, result: Result) -> NewGeometry:
        return NewHair(result, self.batch.offsets, self._new_attributes(result))

    def _new_attributes(self, result: Result) -> dict[str, Attribute]:
        parts = np.hsplit(result.points, len(self._positions))
        positions = dict(zip(self._positions, parts, strict=True))
        new = dict(self._attributes)
        for name, old in self._attributes.items():
            if old.values is self.radius:
                new[name] = old._replace(values=result.trace.smooth(result.steadied(old.values)))
            elif old.domain == "POINT":
                values = positions[name] if name in positions else _follow(result.trace, name, old)
                new[name] = old._replace(values=values)
        kind = strands.POLY if result.handles is None else strands.BEZIER
        new["curve_type"] = Attribute("INT8", "CURVE", np.where(result.refined, kind, self._types))
        if result.handles is not None:
            _add_handles(new, result, np.repeat(~result.refined, np.diff(result.offsets)))
        return new


class NewHair(NewGeometry):
    def __init__(self, result: Result, old_offsets: Ints, attributes: dict[str, Attribute]) -> None:
        super().__init__(result)
        self._old_offsets, self._attributes = old_offsets, attributes

    def write(self, obj: Object, changes: Changes) -> None:
        hair = (
            obj.data if strands.can_resize(obj.data) else strands.swap_for_empty(obj.data, changes)
        )
        strands.write_hair(hair, np.diff(self.offsets), self._attributes)

    def restore(self, obj: Object, backup: Curves) -> None:
        if strands.can_resize(obj.data):
            sizes = np.diff(self._old_offsets)
            strands.write_hair(obj.data, sizes, strands.read_attributes(backup))

    def move_path(self, path: str, exact: bool) -> str | None:
        found = _POINT_PATH.fullmatch(path)
        index = _point_in(path, self._old_offsets, self._attributes)
        if not found or index is None:
            return path
        head, curve, _, _, tail = found.groups()
        match = self.match(index, exact)
        return None if match is None else f"{head}[{match - self.offsets[int(curve or 0)]}]{tail}"


def _point_in(path: str, offsets: Ints, attributes: dict[str, Attribute]) -> int | None:
    """The index of the point that a data path names, if it names one."""
    if not (found := _POINT_PATH.fullmatch(path)):
        return None
    _, curve, name, point, _ = found.groups()
    attribute = attributes.get(name or "position")
    index = int(offsets[min(int(curve or 0), len(offsets) - 1)]) + int(point)
    return index if attribute and attribute.domain == "POINT" and index < offsets[-1] else None


def _follow(trace: Trace, name: str, attribute: Attribute) -> NDArray:
    values = attribute.values
    if name == ".selection" and attribute.data_type == "BOOLEAN":
        return trace.within(values)
    if attribute.data_type == "QUATERNION":
        return trace.rotations(values)
    if values.dtype.kind == "f" and name != "miter_angle":  # Its values also stand for kinds.
        return trace.smooth(values, period=math.tau if name == "tilt" else None)
    return trace.nearest(values)


def _add_handles(attributes: dict[str, Attribute], result: Result, unchanged: NDArray) -> None:
    for side, handles in zip(("left", "right"), result.handles[..., :3], strict=True):
        for name, data_type, values in (
            (f"handle_{side}", "FLOAT_VECTOR", handles),
            (f"handle_type_{side}", "INT8", np.where(result.aligned, ALIGNED, FREE)),
        ):
            if name in attributes:
                values[unchanged] = attributes[name].values[unchanged]
            attributes[name] = Attribute(data_type, "POINT", values)
