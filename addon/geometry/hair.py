"""Refine hair curves with all their attributes."""

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Curves
from numpy.typing import NDArray

from ...core.arrays import group_sums
from ...core.batch import Batch
from ...core.prepare.junctions import Junctions
from ...core.prepare.nurbs import Nurbs
from ...core.sample.result import Result
from ..blend.rollback import Changes
from ..options import ObjectOptions
from ..report import Note
from . import strands
from .base import Geometry
from .splines import ALIGNED, FREE
from .strands import Attribute

# Refined with the weights of the first, like shape keys.
_POSITIONS = ("position", "rest_position")
_POINT_PATH = re.compile(
    r"((?:data\.)?(?:curves\[(\d+)\]\.points|points|position_data|attributes\[\"(.+)\"\]\.data))"
    r"\[(\d+)\](.*)"
)


class HairGeometry(Geometry):
    def __init__(self, curves: Curves) -> None:
        offsets = strands.read_offsets(curves)
        count, total = len(offsets) - 1, offsets[-1]
        self._attributes = attributes = strands.read_attributes(curves)
        self._positions = [
            name
            for name in _POSITIONS
            if (found := attributes.get(name))
            and (found.data_type, found.domain) == ("FLOAT_VECTOR", "POINT")
        ]
        parts = [attributes[name].values for name in self._positions] or [np.empty((0, 3))]
        batch = Batch(np.hstack(parts).astype(float), offsets, self._get("cyclic", count, False), 3)
        super().__init__(batch)

        self.selected = self._get(".selection", total, 1.0) > 0
        if ".selection" in attributes and attributes[".selection"].domain == "CURVE":
            self.selected = batch.per_point(self.selected)
        self.radius, self.tilt = (
            found.values
            if (found := attributes.get(name)) and found[:2] == ("FLOAT", "POINT")
            else None
            for name in ("radius", "tilt")
        )
        self._types = self._get("curve_type", count, strands.CATMULL_ROM)
        self.is_bezier = self.curved = self._types == strands.BEZIER
        self.is_nurbs = self._types == strands.NURBS
        weights = group_sums(self._get("nurbs_weight", total, 1.0) != 1, offsets)
        self.weighted = self.is_nurbs & (weights > 0)
        if self.curved.any():
            sides = (attributes.get(f"handle_{side}") for side in ("left", "right"))
            reaches = np.array([each.values - parts[0] if each else 0 * parts[0] for each in sides])
            self.handles = batch.points + np.tile(reaches, len(parts))

    def prepare(
        self,
        options: ObjectOptions,
        selection_only: bool = False,
        junctions: Junctions | None = None,
    ) -> None:
        if options.trims:
            self.notes[Note.HAIR_ENDS] += 1
        super().prepare(replace(options, ends="keep"), selection_only, junctions)

    def write(self, obj: Any, changes: Changes) -> None:
        curves = (
            obj.data if strands.can_resize(obj.data) else strands.swap_for_empty(obj.data, changes)
        )
        strands.write_hair(curves, np.diff(self.offsets), self._new_attributes)

    def restore(self, obj: Any, backup: Curves) -> None:
        if strands.can_resize(obj.data):
            strands.write_hair(obj.data, self.batch.sizes, strands.read_attributes(backup))

    def move_path(self, path: str, exact: bool) -> str | None:
        found = _POINT_PATH.fullmatch(path)
        if not found:
            return path
        head, curve, name, point, tail = found.groups()
        attribute = self._attributes.get(name or "position")
        curve = min(int(curve or 0), len(self.refined))
        index = self.batch.offsets[curve] + int(point)
        if not attribute or attribute.domain != "POINT" or index >= len(self.selected):
            return path
        match = self.match(index, exact)
        return None if match is None else f"{head}[{match - self.offsets[curve]}]{tail}"

    def _get(self, name: str, size: int, default: float) -> NDArray:
        found = self._attributes.get(name)
        return found.values if found else np.full(size, default)

    def _nurbs(self) -> Nurbs:
        count = len(self.curved)
        # The mode's first bit is "end point", and its second "Bézier".
        orders, modes = self._get("nurbs_order", count, 4), self._get("knots_mode", count, 0)
        weights = self._attributes["nurbs_weight"].values.astype(float)
        return Nurbs(weights, orders.astype(np.int64), (modes & 1) > 0, (modes & 2) > 0)

    def _has_point_values(self) -> bool:
        on_points = [name for name, each in self._attributes.items() if each.domain == "POINT"]
        return len(on_points) > len(self._positions)

    def _carry_over(self, result: Result) -> None:
        parts = np.hsplit(result.points, len(self._positions))
        positions = dict(zip(self._positions, parts, strict=True))
        self._new_attributes = new = {
            name: old._replace(values=positions[name] if name in positions else self._follow(name))
            for name, old in self._attributes.items()
        }
        kind = strands.POLY if result.handles is None else strands.BEZIER
        new["curve_type"] = Attribute("INT8", "CURVE", np.where(self.refined, kind, self._types))
        if result.handles is None:
            return
        fitted = np.repeat(self.refined, np.diff(result.offsets))
        for side, handles in zip(("left", "right"), result.handles[..., :3], strict=True):
            for name, data_type, values in (
                (f"handle_{side}", "FLOAT_VECTOR", handles),
                (f"handle_type_{side}", "INT8", np.where(result.aligned, ALIGNED, FREE)),
            ):
                if name in new:
                    values[~fitted] = new[name].values[~fitted]
                new[name] = Attribute(data_type, "POINT", values)

    def _follow(self, name: str) -> NDArray:
        attribute = self._attributes[name]
        values = attribute.values
        if attribute.domain != "POINT":
            return values
        if name == ".selection" and attribute.data_type == "BOOLEAN":
            return self.trace.within(values)
        if attribute.data_type == "QUATERNION":
            return self.trace.rotations(values)
        if values.dtype.kind == "f":
            return self.trace.smooth(values, period=math.tau if name == "tilt" else None)
        return self.trace.nearest(values)
