"""The new splines and shape keys of a curve, and what becomes of references to its points."""

import math
import re
from dataclasses import replace
from functools import cached_property

import numpy as np
from bpy.types import Curve, Object
from numpy.typing import NDArray

from ...core.internal import Bools, Ints, Joined, Result, offsets_of, ranges
from ..blend.bulk import Field
from ..blend.rollback import Changes
from . import splines
from .base import NewGeometry
from .shape_keys import Shape, write_shapes
from .splines import BLANK_POINT, CO, GOAL, HIDE, RADIUS, SELECT, TILT, Splines

POINT_PATH = re.compile(r"(.*\bsplines)\[(\d+)\]\.((?:bezier_)?points)\[(\d+)\](.*)")
_SPLINE_PATH = re.compile(r"(.*\bsplines)\[(\d+)\](.*)")
KEY_POINT_PATH = re.compile(r"(.*\bkey_blocks\[.+\]\.data)\[(\d+)\](.*)")


class NewCurve(NewGeometry):
    def __init__(
        self,
        result: Result,
        old: Splines,
        values: dict[Field, NDArray],
        shapes: list[Shape],
        joined: Joined | None,
    ) -> None:
        """`old`, `values` and `shapes` are as they were read, before any splines were `joined`."""
        super().__init__(result)
        self._joined = joined
        self._is_bezier = result.handles is not None
        self._old = old
        self.positions = result.points[:, :3]
        sizes = np.diff(result.offsets)
        fitted = self.refined & self._is_bezier
        #: Per new point.
        self._fitted = np.repeat(fitted, sizes)
        self._unchanged = np.repeat(~self.refined, sizes)
        self._on_bezier: Bools = np.repeat(
            fitted | ((old.types == "BEZIER") & ~self.refined), sizes
        )
        self._values = splines.point_values(result)
        if result.lean is not None:
            values = {TILT: old.values[TILT]} | values
        self._values |= {field: self._follow(field, each) for field, each in values.items()}
        self._shapes = [self._new_shape(shape, index) for index, shape in enumerate(shapes)]

    def write(self, obj: Object, changes: Changes) -> None:
        splines.write_splines(obj.data, 0, self.offsets, self.refined, self._values)
        if self._joined:
            splines.CYCLIC.write(obj.data.splines, self._joined.cyclic[np.diff(self.offsets) > 0])
        if self.result.lean is not None:
            splines.set_twist(obj.data, self.result, changes.assign)
        if self._shapes:
            write_shapes(obj, self._shapes, self._on_bezier, changes)

    def write_over(self, curve: Curve, source: Curve) -> bool:
        """Make the result all that `curve` holds, and return whether that renumbers its points."""
        sizes = np.diff(self.offsets)
        if self.result.lean is not None:
            splines.set_twist(curve, self.result, setattr)
        if splines.has_layout(curve, source, sizes, self.refined, splines.kind_of(self._values)):
            self._overwrite_points(curve, source)
            return False
        before = [spline.point_count_u for spline in curve.splines]
        self._replace_splines(curve, source)
        return before != sizes.tolist()

    def _overwrite_points(self, curve: Curve, source: Curve) -> None:
        """Frees no memory, which another thread may be reading during a render."""
        blanks = {field: np.full(self.size, BLANK_POINT[field]) for field in (RADIUS, TILT, GOAL)}
        splines.write_splines(curve, 0, self.offsets, self.refined, blanks | self._values)
        for old, new, refined in zip(source.splines, curve.splines, self.refined, strict=True):
            if not refined:
                splines.copy_points(old, new)

    def _replace_splines(self, curve: Curve, source: Curve) -> None:
        """The old splines go once the new ones stand."""
        old = len(curve.splines)
        try:
            for spline in source.splines:
                splines.append_copy(curve, spline)
            splines.write_splines(curve, old, self.offsets, self.refined, self._values)
        except BaseException:
            splines.remove_splines(curve, curve.splines[old:])
            raise
        splines.remove_splines(curve, curve.splines[:old])

    def restore(self, obj: Object, backup: Curve) -> None:
        splines.restore_splines(obj.data, backup)

    def matches(self, indices: Ints) -> tuple[Ints, Bools]:
        if self._joined:
            indices = self._joined_indices[np.minimum(indices, len(self._joined.order) - 1)]
        return super().matches(indices)

    def move_path(self, path: str, exact: bool) -> str | None:
        offsets = self._old.offsets
        if found := POINT_PATH.fullmatch(path):
            head = found[1]
            spline = int(found[2])
            kind = found[3]
            point = int(found[4])
            tail = found[5]
            if spline >= len(self.refined) or point >= offsets[spline + 1] - offsets[spline]:
                return path
            index = offsets[spline] + point
            spline = self._leader(spline)
            head += f"[{self._new_number(spline)}]."
            if not self.refined[spline]:
                return f"{head}{kind}[{point}]{tail}"
            head += "bezier_points" if self._is_bezier else "points"
            base = self.offsets[spline]
        elif (found := KEY_POINT_PATH.fullmatch(path)) and int(found[2]) < offsets[-1]:
            head = found[1]
            index = int(found[2])
            tail = found[3]
            base = 0
        elif (found := _SPLINE_PATH.fullmatch(path)) and int(found[2]) < len(self.refined):
            return f"{found[1]}[{self._new_number(self._leader(int(found[2])))}]{found[3]}"
        else:
            return path
        match = self.match(index, exact)
        # A refined point has other handles or none, and may name its selection differently.
        lost = r"handle|select|weight$" if self._is_bezier else "handle|select_"
        if match is None or (not self._unchanged[match] and re.search(lost, tail)):
            return None
        return f"{head}[{match - base}]{tail}"

    def _leader(self, spline: int) -> int:
        return int(self._joined.leaders[spline]) if self._joined else spline

    def _new_number(self, spline: int) -> int:
        """Splines that were joined to others are gone, so later ones move up."""
        return (
            int(np.count_nonzero(np.diff(self.offsets[: spline + 1]))) if self._joined else spline
        )

    @cached_property
    def _joined_indices(self) -> Ints:
        return np.argsort(self._joined.order)

    def _in_planned_order(self, values: NDArray) -> NDArray:
        return values[self._joined.order] if self._joined else values

    def move_hook(self, indices: Ints) -> Ints:
        """The matching points and all between hooked neighbours.

        A hook counts a Bézier point as three: left handle, knot and right handle.
        """
        was_bezier = self._old.on_bezier
        old_slots = offsets_of(1 + 2 * was_bezier)
        new_slots = offsets_of(1 + 2 * self._on_bezier)
        indices = indices[indices < old_slots[-1]]
        points = np.searchsorted(old_slots, indices, side="right") - 1
        parts = indices - old_slots[points]
        matches = self.matches(points)[0]

        unchanged = self._unchanged[matches] & was_bezier[points]
        knots = ~unchanged & (parts == was_bezier[points])
        hooked = np.zeros_like(was_bezier)
        hooked[points[knots]] = True
        moved = np.union1d(
            matches[knots], np.flatnonzero(self.trace.within(self._in_planned_order(hooked)))
        )
        slots = ranges(new_slots[moved], np.diff(new_slots)[moved])
        return np.union1d(slots, (new_slots[matches] + parts)[unchanged])

    def _new_shape(self, shape: Shape, index: int) -> Shape:
        result = self.result
        columns = slice(3 * index, 3 * index + 3)
        values = {
            field: result.points[:, columns] if field is CO else self._follow(field, values)
            for field, values in shape.values.items()
        }
        handles = np.empty((2, self._on_bezier.sum(), 3), dtype=np.float32)
        is_kept = ~self.refined & (np.diff(self.offsets) > 0)
        kept = np.repeat(is_kept, np.diff(self._old.offsets))[self._old.on_bezier]
        handles[:, self._unchanged[self._on_bezier]] = shape.handles[:, kept]
        if result.handles is not None:
            handles[:, self._fitted[self._on_bezier]] = result.handles[:, self._fitted, columns]
        return replace(shape, values=values, handles=handles)

    def _follow(self, field: Field, values: NDArray) -> NDArray:
        values = self._in_planned_order(values)
        if field in (SELECT, HIDE):
            return self.trace.within(values.astype(bool))
        if field is not TILT:
            return self.trace.smooth(self.result.steadied(values) if field is RADIUS else values)
        tilt = self.trace.smooth(values, period=math.tau)
        lean = self.result.lean
        return tilt if lean is None else tilt + lean
