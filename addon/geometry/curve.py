"""Refine the splines and shape keys of a curve."""

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np
from bpy.types import Curve
from numpy.typing import NDArray

from ...core.arrays import Bools, Ints, group_sums, offsets_of, ranges
from ...core.batch import Batch
from ...core.prepare.bezier import aim_vector_handles, curved_curves
from ...core.prepare.junctions import Junctions
from ...core.prepare.nurbs import Nurbs
from ...core.sample.result import Result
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
    RADIUS,
    SELECT,
    TILT,
    append_copy,
    copy_points,
    has_layout,
    kind_of,
    point_values,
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
        self.radius, self.tilt = splines.values[RADIUS], splines.values[TILT]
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
        # What is not carried over is left as on a new point, which for the selection is fine
        # outside Edit Mode: it is the slowest thing to write.
        self._values = {
            field: values
            for field, values in self.splines.values.items()
            if (values != BLANK_POINT[field]).any() and (selection_only or field is not SELECT)
        }
        if selection_only and not options.fits:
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
        if has_layout(curve, source, sizes, self.refined, kind_of(self._new_values)):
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
            head += "bezier_points" if self.plan.options.fits else "points"
            index, base = offsets[spline] + point, self.offsets[spline]
        elif (found := _KEY_POINT_PATH.fullmatch(path)) and int(found[2]) < offsets[-1]:
            head, index, tail, base = found[1], int(found[2]), found[3], 0
        else:
            return path
        match = self.match(index, exact)
        # A refined point has other handles or none, and may name its selection differently.
        lost = r"handle|select|weight$" if self.plan.options.fits else "handle|select_"
        if match is None or (not self._unchanged[match] and re.search(lost, tail)):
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

        unchanged = self._unchanged[matches] & was_bezier[points]
        knots = ~unchanged & (parts == was_bezier[points])
        hooked = np.zeros_like(was_bezier)
        hooked[points[knots]] = True
        moved = np.union1d(matches[knots], np.flatnonzero(self.trace.within(hooked)))
        slots = ranges(new_slots[moved], np.diff(new_slots)[moved])
        return np.union1d(slots, (new_slots[matches] + parts)[unchanged])

    def _has_point_values(self) -> bool:
        return bool(self._values or self._shapes)

    def _carry_over(self, result: Result) -> None:
        sizes, fitted = np.diff(result.offsets), self.refined & self.plan.options.fits
        #: Per new point.
        self._fitted, self._unchanged = np.repeat(fitted, sizes), np.repeat(~self.refined, sizes)
        self.on_bezier: Bools = np.repeat(fitted | (self.is_bezier & ~self.refined), sizes)
        self.new_positions = result.points[:, :3]
        self._new_values = point_values(result)
        for field, values in self._values.items():
            self._new_values[field] = self._follow(field, values)
        self._new_shapes = [
            self._refined_shape(shape, result, slice(3 * index, 3 * index + 3))
            for index, shape in enumerate(self._shapes)
        ]

    def _refined_shape(self, shape: Shape, result: Result, columns: slice) -> Shape:
        values = {
            field: result.points[:, columns] if field is CO else self._follow(field, values)
            for field, values in shape.values.items()
        }
        handles = np.empty((2, self.on_bezier.sum(), 3), dtype=np.float32)
        kept = self.batch.per_point(~self.refined)[self.splines.on_bezier]
        handles[:, self._unchanged[self.on_bezier]] = shape.handles[:, kept]
        if result.handles is not None:
            handles[:, self._fitted[self.on_bezier]] = result.handles[:, self._fitted, columns]
        return replace(shape, values=values, handles=handles)

    def _follow(self, field: Field, values: NDArray) -> NDArray:
        if field in (SELECT, HIDE):
            return self.trace.within(values.astype(bool))
        return self.trace.smooth(values, period=math.tau if field is TILT else None)

    def _nurbs(self) -> Nurbs:
        splines = self._curve.splines
        settings = [(s.order_u, s.use_endpoint_u, s.use_bezier_u) for s in splines]
        orders, endpoint, bezier = np.array(settings).T
        return Nurbs(self.splines.co[:, 3].astype(float), orders, endpoint > 0, bezier > 0)
