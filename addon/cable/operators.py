"""The buttons Add Cable and Make Editable."""

import bpy
import numpy as np
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty
from bpy.types import Context, Object, Operator, OperatorProperties
from mathutils import Vector

from ...core.base.refusal import Refusal
from ...core.cable.catenary import catenary
from ...core.cable.lay import Material
from ..blend import scene
from ..blend.rollback import Changes, all_or_nothing
from ..blend.transforms import world_matrix
from ..geometry.splines import CO, add_splines
from ..nodes.inputs import hanging_modifier
from ..options import ObjectOptions
from ..outputs.handles import follow
from ..report import Report, quoted
from ..subdivide.settings import tool_settings
from ..ui.button import Button
from ..ui.chosen import chosen_objects
from .hanging import cautions, make_editable, objects_cut_by, plug_in
from .laid import add_laid_cable, find_stops
from .lay_down_operator import stiffness_property
from .sockets import Socket, find_sockets, selected_vertices, shown_positions

# The first thickness of a loose or hanging cable, over the distance between its ends.
_THICKNESS = 0.015
# The same for a laid cable.
_LAID_THICKNESS = 0.008
# The first sag, over that distance.
_SAG = 0.15
# Each cable starts from sizes that suit it, and not from those of the last.
_LENGTH = {"subtype": "DISTANCE", "min": 0, "max": 1e30, "step": 1, "options": {"SKIP_SAVE"}}
_KINDS = [
    ("LAID", "Laid", "Find a way round everything, and lay the cable down. It is then at rest"),
    (
        "HANGING",
        "Hanging",
        "Follow the two ends as they are animated. It avoids nothing at its sides",
    ),
    ("LOOSE", "Loose", "A sagging Bézier with Supple handles, which is not plugged in"),
]


def _get_kind(properties: OperatorProperties) -> int:
    return 0 if properties.lay else 1 if properties.attach else 2


def _set_kind(properties: OperatorProperties, number: int) -> None:
    properties.lay, properties.attach = number == 0, number == 1


class CURVE_OT_supple_cable_add(Button, Operator):
    """Run a cable between two selected objects, faces or vertices, and through any others"""

    bl_idname = "curve.supple_cable_add"
    bl_label = "Supple Cable"

    kind: EnumProperty(
        name="Kind",
        description="How the cable gets its shape",
        items=_KINDS,
        options={"SKIP_SAVE"},
        get=_get_kind,
        set=_set_kind,
    )
    lay: BoolProperty(name="Lay", description=_KINDS[0][2], options={"SKIP_SAVE"})
    attach: BoolProperty(name="Attach", description=_KINDS[1][2], options={"SKIP_SAVE"})
    stiffness: stiffness_property()
    thickness: FloatProperty(name="Thickness", description="Of the cable", precision=3, **_LENGTH)
    slack: FloatProperty(
        name="Slack",
        description="How much longer the cable is than the distance between its ends, as a share",
        subtype="FACTOR",
        default=0.3,
        min=0,
        soft_max=2,
        max=100,
    )
    sag: FloatProperty(name="Sag", description="How far its middle hangs down", **_LENGTH)
    points: IntProperty(
        name="Points", description="Knots to go on editing", default=5, min=2, soft_max=20, max=1000
    )

    @staticmethod
    def refusal(context: Context) -> str:
        fits = context.mode in ("OBJECT", "EDIT_MESH")
        return "" if fits else "Works in Object Mode, and in Edit Mode of a mesh"

    def run(self, context: Context) -> Report:
        context.view_layer.update()
        report = Report()
        with all_or_nothing() as changes:
            obj = self._add(context, sorted(chosen_objects(context), key=str), report, changes)
        scene.jump_to(obj)
        return report

    def _add(
        self, context: Context, objects: list[Object], report: Report, changes: Changes
    ) -> Object:
        if self.lay and self.attach:
            raise Refusal("lay cannot be combined with attach: a cable is laid or hanging")
        sockets, passed = find_stops(objects) if self.lay else (find_sockets(objects), [])
        if (self.lay or self.attach) and not sockets:
            self.lay = self.attach = False
            report.infos.append("Added a loose cable. To plug one in, select two objects first")
        sockets = sockets if self.lay or self.attach else []
        start, end = [each.location for each in sockets] or _loose_ends(context, objects)
        if not (distance := (end - start).length):
            raise Refusal("the two ends are in the same place")
        held = [*(each.obj for each in sockets), *passed]
        if flat := [each for each in held if not world_matrix(each).determinant()]:
            raise Refusal(f"'{flat[0].name}' has a scale of zero along an axis")
        settings = tool_settings(context)
        laid = settings.cable_thickness or _LAID_THICKNESS * distance
        starts = {"thickness": laid if self.lay else _THICKNESS * distance, "sag": _SAG * distance}
        for name, value in starts.items():
            if not self.properties.is_property_set(name):
                setattr(self, name, value)

        if self.lay:
            if not self.thickness:
                raise Refusal("a laid cable needs a Thickness above 0")
            material = Material(self.thickness / 2, self.slack, self.stiffness)
            with scene.object_mode(objects):
                obj = add_laid_cable(sockets, passed, material, report, changes)
            changes.assign(settings, "cable_thickness", self.thickness)
            return obj
        obj = scene.add_curve_object("Cable", changes)
        obj.location = (start + end) / 2
        if sockets:
            self._hang(obj, sockets, report, changes)
        else:
            self._hang_loose(obj, start, end, changes)
        return obj

    def _hang(self, obj: Object, sockets: list[Socket], report: Report, changes: Changes) -> None:
        bpy.context.view_layer.update()
        if ground := plug_in(obj, sockets, self.thickness, self.slack, changes):
            names = quoted(each.name for each in ground)
            report.infos.append(f"It lies on {names}. To change that, set Lies On in its modifier")
        report.warnings += cautions(obj)
        if names := quoted(objects_cut_by(obj)):
            report.warnings.append(f"It passes through {names}. To go round, set Kind to Laid")

    def _hang_loose(self, obj: Object, start: Vector, end: Vector, changes: Changes) -> None:
        ends = (np.array(each - obj.location) for each in (start, end))
        knots = catenary(next(ends), next(ends), self.sag, self.points)
        curve = obj.data
        curve.resolution_u, curve.bevel_depth, curve.use_fill_caps = 24, self.thickness / 2, True
        add_splines(curve, np.array([0, len(knots)]), np.array([False]), {CO: knots})
        follow.take_over(curve, np.ones(len(knots), bool), ObjectOptions(rule="fair"), changes)

    def draw(self, _context: Context) -> None:
        self.layout.use_property_split = True
        own = {"LAID": ["slack", "stiffness"], "HANGING": ["slack"], "LOOSE": ["sag", "points"]}
        for name in ("kind", "thickness", *own[self.kind]):
            self.layout.prop(self, name)


class CURVE_OT_supple_cable_make_editable(Button, Operator):
    """Turn the cable into a Bézier with few knots to shape by hand. Its ends stay plugged in"""

    bl_idname = "curve.supple_cable_make_editable"
    bl_label = "Make Editable"

    @staticmethod
    def refusal(context: Context) -> str:
        if not hanging_modifier(context.active_object):
            return "The active object is not a plugged cable"
        return "" if context.mode == "OBJECT" else "Leave Edit Mode first"

    def run(self, context: Context) -> None:
        obj = context.active_object
        try:
            with all_or_nothing() as changes:
                make_editable(obj, changes)
        except Refusal as refusal:
            raise Refusal(f"Cannot make '{obj.name}' editable: {refusal}") from None


def _loose_ends(context: Context, objects: list[Object]) -> list[Vector]:
    """Two selected vertices, the origins of two objects, or two places beside the 3D cursor."""
    editing = context.mode == "EDIT_MESH"
    chosen = [selected_vertices(obj) for obj in objects] if len(objects) <= 2 else []
    if sum(map(len, chosen)) == 2 and (editing or all(map(len, chosen))):
        return [
            world_matrix(obj) @ Vector(shown_positions(obj)[index])
            for obj, vertices in zip(objects, chosen, strict=True)
            for index in vertices
        ]
    if len(objects) == 2 and not editing:
        return [world_matrix(obj).translation for obj in objects]
    return [context.scene.cursor.location + Vector((x, 0, 0)) for x in (-1, 1)]


classes = (CURVE_OT_supple_cable_add, CURVE_OT_supple_cable_make_editable)
