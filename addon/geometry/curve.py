"""Refine the splines and shape keys of a curve."""

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Curve
from numpy.typing import NDArray

from ...core.arrays import Bools, Ints, group_sums, offsets_of
from ...core.batch import Batch
from ...core.prepare.bezier import aim_vector_handles, curved_curves
from ...core.prepare.junctions import Junctions
from ...core.prepare.nurbs import Nurbs
from ..blend.bulk import Field, fingerprint
from ..blend.rollback import Changes
from ..options import ObjectOptions
from ..report import Note
from .base import Geometry
from .shape_keys import Shape, read_shapes, write_shapes
from .splines import (
    BLANK_POINT,
    CO,
    GOAL,
    HIDE,
    POLY_CO,
    RADIUS,
    SELECT,
    TILT,
    append_copy,
    as_poly_points,
    copy_points,
    has_layout,
    read_splines,
    remove_splines,
    spline_settings,
    write_splines,
)

_POINT_PATH = re.compile(r"(.*\bsplines\[(\d+)\]\.)(?:bezier_)?points\[(\d+)\](.*)")
_KEY_POINT_PATH = re.compile(r"(.*\bkey_blocks\[.+\]\.data)\[(\d+)\](.*)")


class CurveGeometry(Geometry):
    def __init__(self, curve: Curve, with_shapes: bool = True) -> None:
        self._curve = curve
        self.splines = splines = read_splines(curve)
        self._shapes = read_shapes(curve, splines.on_bezier) if with_shapes else []
        # The basis comes first and decides the weights. The other shape keys ride along.
        positions = [shape.values[CO] for shape in self._shapes] or [splines.co[:, :3]]
        batch = Batch(np.hstack(positions).astype(float), splines.offsets, splines.cyclic, 3)
        super().__init__(batch)

        self.selected = splines.values[SELECT] & (splines.values[HIDE] == 0)
        self.radius = splines.values[RADIUS]
        self.is_bezier, self.is_nurbs = splines.types == "BEZIER", splines.types == "NURBS"
        self.weighted = self.is_nurbs & (group_sums(splines.co[:, 3] != 1, splines.offsets) > 0)
        if splines.on_bezier.any():
            stored = [shape.handles for shape in self._shapes] or [splines.handles]
            handles, is_vector = (
                np.zeros((2, *batch.points.shape)),
                np.ones((2, len(self.radius)), bool),
            )
            handles[:, splines.on_bezier] = np.concatenate(stored, axis=2)
            is_vector[:, splines.on_bezier] = splines.vector_handles
            self.handles = aim_vector_handles(batch, handles, is_vector)
            self.curved = self.is_bezier & curved_curves(batch, *self.handles)

    def prepare(
        self,
        options: ObjectOptions,
        selection_only: bool = False,
        junctions: Junctions | None = None,
    ) -> None:
        super().prepare(options, selection_only, junctions)
        self._stays_bezier = self.is_bezier & ~self.refined
        #: Per new point.
        self.on_bezier: Bools = np.repeat(self._stays_bezier, np.diff(self.offsets))
        # What is not carried over is left as on a new point, which for the selection is fine
        # outside Edit Mode: it is the slowest thing to write.
        self._values = {
            field: values
            for field, values in self.splines.values.items()
            if (values != BLANK_POINT[field]).any() and (selection_only or field is not SELECT)
        }
        if selection_only:
            partly = group_sums(~self.selected, self.batch.offsets) > 0
            self._note(Note.PARTLY_POLY, self.refined & partly & (self.splines.types != "POLY"))

    def write(self, obj: Any, changes: Changes) -> None:
        write_splines(obj.data, 0, self.offsets, self.refined, self._new_values)
        if self._shapes:
            write_shapes(obj, self._new_shapes, self.on_bezier, changes)

    def fingerprint(self) -> str:
        """Changes with all that was read, apart from the selection."""
        splines = self.splines
        values = [values for field, values in splines.values.items() if field is not SELECT]
        shapes = [array for shape in self._shapes for array in shape.values.values()]
        return fingerprint(
            spline_settings(self._curve), splines.co, splines.handles, *values, *shapes
        )

    def write_over(self, curve: Curve, source: Curve) -> bool:
        """Make the result all that `curve` holds, and return whether that renumbers its points."""
        sizes = np.diff(self.offsets)
        if has_layout(curve, source, sizes, self.refined):
            self._overwrite_points(curve, source)
            return False
        before = [spline.point_count_u for spline in curve.splines]
        self._replace_splines(curve, source)
        return before != sizes.tolist()

    def _overwrite_points(self, curve: Curve, source: Curve) -> None:
        """Frees no memory, which another thread may be reading during a render."""
        blanks = {field: np.full(self.size, BLANK_POINT[field]) for field in (RADIUS, TILT, GOAL)}
        write_splines(curve, 0, self.offsets, self.refined, blanks | self._new_values)
        for old, new, refined in zip(source.splines, curve.splines, self.refined, strict=True):
            if not refined:
                copy_points(old, new)

    def _replace_splines(self, curve: Curve, source: Curve) -> None:
        """The old splines go once the new ones stand."""
        old = len(curve.splines)
        try:
            for spline in source.splines:
                append_copy(curve, spline)
            write_splines(curve, old, self.offsets, self.refined, self._new_values)
        except BaseException:
            remove_splines(curve, curve.splines[old:])
            raise
        remove_splines(curve, curve.splines[:old])

    def restore(self, obj: Any, backup: Curve) -> None:
        obj.data.splines.clear()
        for spline in backup.splines:
            append_copy(obj.data, spline)

    def move_path(self, path: str, exact: bool) -> str | None:
        offsets = self.batch.offsets
        if found := _POINT_PATH.fullmatch(path):
            head, spline, point, tail = found[1], int(found[2]), int(found[3]), found[4]
            known = spline < len(self.refined) and point < self.batch.sizes[spline]
            if not known or not self.refined[spline]:
                return path
            head += "points"
            index, base = offsets[spline] + point, self.offsets[spline]
        elif (found := _KEY_POINT_PATH.fullmatch(path)) and int(found[2]) < offsets[-1]:
            head, index, tail, base = found[1], int(found[2]), found[3], 0
        else:
            return path
        match = self.match(index, exact)
        # A poly point has no handles, and names its selection differently.
        if match is None or (not self.on_bezier[match] and re.search("handle|select_", tail)):
            return None
        return f"{head}[{match - base}]{tail}"

    def move_hook(self, indices: Ints) -> Ints:
        """The matching points and all between hooked neighbours.

        A hook counts a Bézier point as three: left handle, knot and right handle.
        """
        was_bezier = self.splines.on_bezier
        old_slots, new_slots = offsets_of(1 + 2 * was_bezier), offsets_of(1 + 2 * self.on_bezier)
        indices = indices[indices < old_slots[-1]]
        points = np.searchsorted(old_slots, indices, side="right") - 1
        parts = indices - old_slots[points]
        matches = self.trace.matches(points)[0]

        unchanged = self.on_bezier[matches]
        knots = ~unchanged & (parts == was_bezier[points])
        hooked = np.zeros_like(was_bezier)
        hooked[points[knots]] = True
        moved = np.union1d(matches[knots], np.flatnonzero(self.trace.within(hooked)))
        return np.union1d(new_slots[moved], (new_slots[matches] + parts)[unchanged])

    def _has_point_values(self) -> bool:
        return bool(self._values or self._shapes)

    def _carry_over(self, points: NDArray) -> None:
        co = as_poly_points(points)
        self.new_positions = co[:, :3]
        self._new_values = {POLY_CO: co}
        for field, values in self._values.items():
            self._new_values[field] = self._follow(field, values)
        self._new_shapes = [
            self._refined_shape(shape, points[:, 3 * index : 3 * index + 3])
            for index, shape in enumerate(self._shapes)
        ]

    def _refined_shape(self, shape: Shape, co: NDArray) -> Shape:
        values = {
            field: co if field is CO else self._follow(field, values)
            for field, values in shape.values.items()
        }
        kept = self.batch.per_point(self._stays_bezier)[self.splines.on_bezier]
        return replace(shape, values=values, handles=shape.handles[:, kept])

    def _follow(self, field: Field, values: NDArray) -> NDArray:
        if field in (SELECT, HIDE):
            return self.trace.within(values.astype(bool))
        return self.trace.smooth(values, period=math.tau if field is TILT else None)

    def _nurbs(self) -> Nurbs:
        splines = self._curve.splines
        settings = [(s.order_u, s.use_endpoint_u, s.use_bezier_u) for s in splines]
        orders, endpoint, bezier = np.array(settings).T
        return Nurbs(self.splines.co[:, 3].astype(float), orders, endpoint > 0, bezier > 0)
