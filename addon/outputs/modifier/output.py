"""The output Modifier. Geometry Nodes compute its result, so there is nothing to read or plan."""

from collections.abc import Collection, Container, Sequence
from dataclasses import replace

from bpy.types import ID, Object

from ...blend.rollback import Changes
from ...options import ObjectOptions
from ...report import Note, Report, naming
from ..output import Output
from ..parts import Parts
from ..planning import plan_objects
from . import stack
from .bevel import has_keyed_thickness, take_bevels_off


class Modifier(Output):
    name = "modifier"
    help = "Add a Geometry Nodes modifier, which also works without this extension"
    headline = "Added the modifier to {objects}"
    rules = ("stable", "arcs", "fair")
    takes = ("rule", "depth", "rho", "corner_angle", "corner_radius", "spacing", "tube")
    implied = {"curved": "points"}
    lacks = "the modifier has no"

    @classmethod
    def can_write_to(cls, obj: Object) -> bool:
        return not obj.library

    @classmethod
    def types_among(cls, types: Collection[str]) -> Collection[str]:
        """A script's operator leaves strokes beside curves alone, unless they get a modifier."""
        return {*types, "GREASEPENCIL"}

    @classmethod
    def needs_object_mode(cls, options: ObjectOptions) -> bool:
        """A tube takes over the bevel, and in Edit Mode a curve's data cannot be relied on."""
        return options.tube

    @classmethod
    def prepare(
        cls, objects: list[Object], options: ObjectOptions, edited: Container[ID], report: Report
    ) -> list[Output]:
        for obj in objects:
            with naming(obj):
                stack.check_object(obj, options)
            report.notes[Note.KEYED_RADIUS] += has_keyed_thickness(obj)
            if options.curved != "points":
                kinds = [spline.type for spline in getattr(obj.data, "splines", ())]
                report.notes[Note.KNOTS] += kinds.count("BEZIER")
                report.notes[Note.CONTROL_POINTS] += kinds.count("NURBS")
        return [cls(objects, options)] if objects else []

    @classmethod
    def read(
        cls, objects: Sequence[Object], options: ObjectOptions, edited: Container[ID]
    ) -> Parts:
        """For the preview. The nodes take whole curves by their points, and match the core."""
        return plan_objects(objects, replace(options, curved="points", tube=False), edited=())

    def write(self, changes: Changes) -> list[Object]:
        for obj in self.objects:
            stack.add(obj, self.options, changes)
        self.notes[Note.BEVEL_TAKEN] = take_bevels_off(self.objects, changes)
        return self.objects
