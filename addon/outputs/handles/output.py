"""The output Handles: the curve becomes a Bézier whose handles follow its knots."""

from collections.abc import Container, Sequence
from typing import cast

import numpy as np
from bpy.types import ID, Object

from ....core.internal import Advance, BezierConversion, Result
from ...blend.dependents import Users
from ...blend.rollback import Changes
from ...geometry.base import Geometry, NewGeometry
from ...options import ObjectOptions
from ...report import Note, Report, naming
from ..from_mesh import FromMesh
from ..output import Output
from ..parts import Part, Parts
from ..planning import read_geometries, selection_or_all
from ..point_output import PointOutput
from ..replace import Replace
from . import follow
from .storage import HANDLE_RULES


class HandlesPart(Part):
    """It needs no plan, since the points stay as they are."""

    def __init__(self, geometry: Geometry, options: ObjectOptions) -> None:
        self.conversion = geometry.conversion(options)
        super().__init__(
            geometry, len(self.conversion.result.points), geometry.batch.any(geometry.chosen)
        )

    def compute(self, advance: Advance, report: Report) -> NewGeometry:
        new: NewGeometry = self.geometry.carry_over(self.conversion.result)
        return new

    def preview(self) -> Result:
        return self.conversion.with_rule_handles(self.geometry.chosen, self.geometry.handles)


class Handles(Replace):
    name = "handles"
    help = "Make the curve a Bézier that stays smooth as you edit it"
    headline = "Gave Supple handles to {splines}. Press Tab to edit"
    rules = HANDLE_RULES
    takes = ("rule", "rho", "corner_angle", "curved", "heights", "max_distance")
    implied = {"interpolate": True, "spline_type": "bezier", "bank": 0.0}
    lacks = "handles have no"
    keeps_points = True
    has_own_panel = True

    @classmethod
    def reason_to_leave(cls, obj: Object) -> Note | None:
        return None if obj.type in ("CURVE", "MESH") else Note.NO_HANDLES

    @classmethod
    def read(
        cls, objects: Sequence[Object], options: ObjectOptions, edited: Container[ID]
    ) -> Parts:
        def read_selections(selected: Container[ID]) -> Parts:
            found = read_geometries(objects, options, selected)
            with naming(*objects):
                return {obj: [HandlesPart(each, options) for each in found[obj]] for obj in objects}

        return selection_or_all(read_selections, edited)

    @classmethod
    def for_meshes(cls) -> type[PointOutput]:
        return HandlesFromMesh

    @classmethod
    def for_parts(
        cls,
        group: list[Object],
        parts: list[Part],
        new: NewGeometry,
        options: ObjectOptions,
        users: Users,
    ) -> Output:
        output = super().for_parts(group, parts, new, options, users)
        if isinstance(output, Handles):
            output._take(cast(HandlesPart, parts[0]).conversion)
        return output

    def _prepare(self, users: Users) -> None:
        follow.check_can_take(self.data)
        super()._prepare(users)

    def _take(self, conversion: BezierConversion) -> None:
        batch, converted = self.old.batch, self.new.refined
        self._conversion = conversion
        self._by_points = converted & ~self._conversion.shaped
        self.notes[Note.PARTLY_STRAIGHT] = int(
            (self._by_points & self.old.is_nurbs & batch.any(~self.old.chosen)).sum()
        )
        self.notes[Note.MOVED_FAR] = int(self.old.losing_their_shape(self.options).sum())

    def write(self, changes: Changes) -> list[Object]:
        self._back_up(changes)
        converted = self.new.refined
        sizes = np.diff(self.new.offsets)
        if converted.any():
            self._write_points(changes)
        chosen = self._conversion.ruled_in(self.old.chosen)
        straight = np.repeat(self._by_points, sizes) & ~chosen
        knots = np.repeat(converted | self.old.is_bezier, sizes)
        follow.take_over(self.data, chosen[knots], self.options, changes, straight[knots])
        return self.objects


class HandlesFromMesh(FromMesh):
    def write(self, changes: Changes) -> list[Object]:
        results = super().write(changes)
        follow.take_over(results[0].data, np.ones(self.new.size, dtype=bool), self.options, changes)
        return results
