"""Read the splines and shape keys of a curve."""

from collections import Counter

import numpy as np
from bpy.types import Curve, HookModifier

from ...core.internal import (
    ALIGNED,
    FREE,
    VECTOR,
    Batch,
    Bools,
    Joined,
    Nurbs,
    Plan,
    Result,
    aim_vector_handles,
    curved_curves,
    join_loose_ends,
    offsets_of,
)
from ..blend import modifiers
from ..blend.bulk import fingerprint
from ..blend.dependents import Dependents
from ..options import Curved, ObjectOptions
from ..report import Note
from .base import Geometry, Scope
from .new_curve import KEY_POINT_PATH, POINT_PATH, NewCurve
from .shape_keys import read_shapes
from .splines import (
    BLANK_POINT,
    CO,
    HIDE,
    MATERIAL,
    RADIUS,
    SELECT,
    TILT,
    read_splines,
    spline_settings,
)


class CurveGeometry(Geometry[NewCurve]):
    def __init__(self, curve: Curve, scope: Scope = "all", with_shapes: bool = True) -> None:
        self._curve = curve
        self._joined: Joined | None = None
        self.splines = splines = read_splines(curve)
        self._shapes = read_shapes(curve, splines.on_bezier) if with_shapes else []
        # The basis comes first and decides the weights. The other shape keys ride along.
        positions = [shape.values[CO] for shape in self._shapes] or [splines.co[:, :3]]
        batch = Batch(np.hstack(positions).astype(float), splines.offsets, splines.cyclic, 3)
        super().__init__(batch, scope, splines.values[SELECT] & (splines.values[HIDE] == 0))

        self.resolution = curve.splines[0].resolution_u if curve.splines else self.resolution
        self.is_2d = curve.dimensions == "2D"
        self.is_filled = self.is_2d and curve.fill_mode != "NONE" and bool(splines.cyclic.any())
        self.radius, self.tilt = splines.values[RADIUS], splines.values[TILT]
        # What is not carried over is left as on a new point, which for the selection is fine
        # outside Edit Mode: it is the slowest thing to write.
        self._values = {
            field: values
            for field, values in splines.values.items()
            if (values != BLANK_POINT[field]).any() and (self.partial or field is not SELECT)
        }
        self.is_bezier, self.is_nurbs = splines.types == "BEZIER", splines.types == "NURBS"
        self.weighted = self.is_nurbs & batch.any(splines.co[:, 3] != 1)
        if splines.on_bezier.any():
            stored = [shape.handles for shape in self._shapes] or [splines.handles]
            handles = np.zeros((2, *batch.points.shape))
            is_vector = np.ones((2, len(batch.points)), dtype=bool)
            handles[:, splines.on_bezier] = np.concatenate(stored, axis=2)
            is_vector[:, splines.on_bezier] = splines.handle_types == VECTOR
            self.handles = aim_vector_handles(batch, handles, is_vector)
            self.curved = self.is_bezier & curved_curves(batch, *self.handles)
            by_hand = np.zeros(len(batch.points), dtype=bool)
            by_hand[splines.on_bezier] = np.isin(splines.handle_types, (FREE, ALIGNED)).any(axis=0)
            self.has_own_handles = batch.any(by_hand)

    def join_loose_ends(self, curved: Curved) -> None:
        """Only those of one material. A NURBS would change its shape, and is left out."""
        batch = self.batch
        allowed = ~(self.is_nurbs | batch.any(~self.chosen) | (self.curved & (curved == "leave")))
        materials = MATERIAL.read(self._curve.splines).astype(np.int64)
        if not (joined := join_loose_ends(batch, allowed, materials)):
            return
        order, leaders = joined.order, joined.leaders
        self._joined = joined
        self.batch = Batch(batch.points[order], joined.offsets, joined.cyclic, 3)
        self.chosen, self.radius, self.tilt = (
            self.chosen[order],
            self.radius[order],
            self.tilt[order],
        )
        if self.anchored is not None and self.animated is not None:
            self.anchored, self.animated = self.anchored[order], self.animated[order]
        self.curved = np.bincount(leaders, self.curved, len(leaders)) > 0
        self.has_own_handles = np.bincount(leaders, self.has_own_handles, len(leaders)) > 0
        self.is_bezier = (self.is_bezier | self.curved) & (self.batch.sizes > 0)
        if self.handles is not None:
            handles = self.handles.copy()
            # The outer handles of the old ends would now shape the joints.
            for side, ends in zip(handles, batch.open_ends, strict=True):
                side[ends] = batch.points[ends]
            self.handles = np.where(
                joined.is_reversed[:, None], handles[::-1, order], handles[:, order]
            )

    def notes(self, options: ObjectOptions, plan: Plan) -> Counter[Note]:
        notes = super().notes(options, plan)
        partly = plan.refined & self.batch.any(~self.chosen) & (self.splines.types != "POLY")
        notes[Note.PARTLY_POLY] = 0 if options.makes_bezier else int(partly.sum())
        if self._joined:
            notes[Note.JOINED] = int((self.batch.sizes == 0).sum())
        return notes

    def fingerprint(self) -> str:
        """Changes with all that was read, apart from the selection."""
        splines = self.splines
        values = [values for field, values in splines.values.items() if field is not SELECT]
        shapes = [array for shape in self._shapes for array in shape.values.values()]
        return fingerprint(
            spline_settings(self._curve), splines.co, splines.handles, *values, *shapes
        )

    def hooked_by(self, hook: HookModifier) -> Bools:
        """Per point. A hook counts a Bézier point as three, with the knot in the middle."""
        knots = offsets_of(1 + 2 * self.splines.on_bezier)[:-1] + self.splines.on_bezier
        return np.isin(knots, np.array(hook.vertex_indices))

    def _point_in(self, path: str) -> int | None:
        offsets = self.splines.offsets
        if (found := POINT_PATH.fullmatch(path)) and (spline := int(found[2])) < len(offsets) - 1:
            index = int(offsets[spline]) + int(found[4])
            return index if index < offsets[spline + 1] else None
        return int(found[2]) if (found := KEY_POINT_PATH.fullmatch(path)) else None

    def _points_held(self, dependents: Dependents) -> Bools:
        """Of a run of hooked points only the ends count, as all between them get hooked."""
        batch = self.batch
        numbers = np.arange(len(self.batch.points))
        corners = [
            index
            for child in dependents.children
            for index in np.array(child.parent_vertices)[
                : 3 if child.parent_type == "VERTEX_3" else 1
            ]
        ]
        held: Bools = np.isin(numbers, corners)
        for hook in (each for obj in dependents.owners for each in modifiers.of_type(obj, "HOOK")):
            hooked = self.hooked_by(hook)
            held |= hooked & ~(batch.preceding(hooked) & batch.following(hooked))
        return held

    def _has_values(self) -> bool:
        return bool(self._values or self._shapes)

    def carry_over(self, result: Result) -> NewCurve:
        return NewCurve(result, self.splines, self._values, self._shapes, self._joined)

    def _nurbs(self, followed: Bools) -> Nurbs:
        splines = self._curve.splines
        settings = [(s.order_u, s.use_endpoint_u, s.use_bezier_u) for s in splines]
        orders, endpoint, bezier = np.array(settings).T
        weights = self.splines.co[self._joined.order if self._joined else slice(None), 3]
        return Nurbs(weights.astype(float), orders * followed, endpoint > 0, bezier > 0)
