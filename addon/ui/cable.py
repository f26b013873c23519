"""The buttons Add Cable and Make Editable."""

from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty
from bpy.types import Context, Object, Operator, OperatorProperties, UILayout
from mathutils import Vector

from ...core.internal import Material, catenary
from ..blend import scene
from ..blend.rollback import Changes, all_or_nothing
from ..blend.transforms import world_matrix
from ..geometry.splines import CO, add_splines
from ..handles import follow
from ..options import ObjectOptions
from ..report import Outcome, quoted
from ..rigs.laid_cable import add_laid_cable, find_stops
from ..rigs.plugged_cable import cautions, hanging_modifier, make_editable, objects_cut_by, plug_in
from ..rigs.sockets import Socket, find_sockets, selected_vertices, shown_positions
from .button import Button
from .chosen import chosen_objects
from .lay_down import report_laying, stiffness_property
from .settings import tool_settings

# Where the thickness and the sag start, over the distance between the ends.
_THICKNESS, _LAID_THICKNESS, _SAG = 0.015, 0.008, 0.15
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

    def execute(self, context: Context) -> Outcome:
        self.log_remembered_values()
        context.view_layer.update()
        try:
            with all_or_nothing() as changes:
                obj = self._add(context, sorted(chosen_objects(context), key=str), changes)
        except ValueError as error:
            return self.refuse(error)
        scene.jump_to(obj)
        return {"FINISHED"}

    def _add(self, context: Context, objects: list[Object], changes: Changes) -> Object:
        if self.lay and self.attach:
            raise ValueError("lay cannot be combined with attach: a cable is laid or hanging")
        sockets, passed = find_stops(objects) if self.lay else (find_sockets(objects), [])
        if (self.lay or self.attach) and not sockets:
            self.lay = self.attach = False
            self.report({"INFO"}, "Added a loose cable. To plug one in, select two objects first")
        sockets = sockets if self.lay or self.attach else []
        start, end = [each.location for each in sockets] or _loose_ends(context, objects)
        if not (distance := (end - start).length):
            raise ValueError("the two ends are in the same place")
        held = [*(each.obj for each in sockets), *passed]
        if flat := [each for each in held if not world_matrix(each).determinant()]:
            raise ValueError(f"'{flat[0].name}' has a scale of zero along an axis")
        settings = tool_settings(context)
        laid = settings.cable_thickness or _LAID_THICKNESS * distance
        starts = {"thickness": laid if self.lay else _THICKNESS * distance, "sag": _SAG * distance}
        for name, value in starts.items():
            if not self.properties.is_property_set(name):
                setattr(self, name, value)

        if self.lay:
            if not self.thickness:
                raise ValueError("a laid cable needs a Thickness above 0")
            material = Material(self.thickness / 2, self.slack, self.stiffness)
            with scene.object_mode(objects):
                obj, laying = add_laid_cable(sockets, passed, material, changes)
            settings.cable_thickness = self.thickness
            report_laying(self, laying)
            return obj
        obj = scene.add_curve_object("Cable", changes)
        obj.location = (start + end) / 2
        if sockets:
            self._hang(obj, sockets, changes)
        else:
            self._hang_loose(obj, start, end, changes)
        return obj

    def _hang(self, obj: Object, sockets: list[Socket], changes: Changes) -> None:
        bpy.context.view_layer.update()
        if ground := plug_in(obj, sockets, self.thickness, self.slack, changes):
            names = quoted(each.name for each in ground)
            self.report(
                {"INFO"}, f"It lies on {names}. To change that, set Lies On in its modifier"
            )
        for text in cautions(obj):
            self.report({"WARNING"}, text)
        if names := quoted(objects_cut_by(obj)):
            self.report({"WARNING"}, f"It passes through {names}. To go round, set Kind to Laid")

    def _hang_loose(self, obj: Object, start: Vector, end: Vector, changes: Changes) -> None:
        ends = (np.array(each - obj.location) for each in (start, end))
        knots, curve = catenary(next(ends), next(ends), self.sag, self.points), obj.data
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

    def execute(self, context: Context) -> Outcome:
        obj = context.active_object
        try:
            with all_or_nothing() as changes:
                make_editable(obj, changes)
        except ValueError as error:
            return self.refuse(ValueError(f"Cannot make '{obj.name}' editable: {error}"))
        return {"FINISHED"}


def draw_add_cable(layout: UILayout, text: str) -> None:
    button: Any = layout.operator(
        CURVE_OT_supple_cable_add.bl_idname, text=text, icon="SMOOTHCURVE"
    )
    button.lay = True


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
