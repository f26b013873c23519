"""The button Add Cable."""

import bpy
import numpy as np
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, FloatProperty, IntProperty
from bpy.types import Context, Event, Object, Operator, OperatorProperties
from mathutils import Vector

from ...core.base.refusal import Refusal
from ...core.cable.catenary import catenary
from ...core.cable.lay import Material
from ..blend import scene
from ..blend.rollback import Changes, all_or_nothing
from ..blend.transforms import world_matrix
from ..geometry.splines import CO, add_splines
from ..options import ObjectOptions
from ..outputs.handles import follow
from ..report import Outcome, Report, quoted
from ..subdivide.settings import tool_settings
from ..ui.button import Button
from ..ui.chosen import chosen_objects
from .clicking import CableClick, Clicking
from .hanging import cautions, objects_cut_by, plug_in
from .laid import add_laid_cable
from .lay_down_operator import stiffness_property
from .sockets import Socket, selected_vertices, shown_positions
from .stops import Stops, clicked_stops, says_where, selected_stops

# The first thickness of a loose or hanging cable, over the distance between its ends.
_THICKNESS = 0.015
# The same for a laid cable.
_LAID_THICKNESS = 0.008
# The last thickness is used again if it is between these multiples of the first.
_SUITS = (1 / 16, 4)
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
    """Click where a cable starts, passes and ends, or first select its objects or faces"""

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
    clicks: CollectionProperty(type=CableClick, options={"HIDDEN", "SKIP_SAVE"})

    @staticmethod
    def refusal(context: Context) -> str:
        fits = context.mode in ("OBJECT", "EDIT_MESH")
        return "" if fits else "Works in Object Mode, and in Edit Mode of a mesh"

    def invoke(self, context: Context, _event: Event) -> Outcome:
        knows_ends = len(self.clicks) or says_where(chosen_objects(context))
        if knows_ends or not (self.lay or self.attach) or bpy.app.background:
            return self.execute(context)
        self._clicking = Clicking(context)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Context, event: Event) -> Outcome:
        state = self._clicking.handle(context, event)
        if state in ("FINISHED", "CANCELLED"):
            self._clicking.close(context)
        if state != "FINISHED":
            return {state}
        for hit in self._clicking.hits:
            click = self.clicks.add()
            click.name, click.location, click.normal = hit.owner.name, hit.location, hit.normal
        return self.execute(context)

    def cancel(self, context: Context) -> None:
        """Blender calls this if it ends the clicking itself, as when it opens a file."""
        self._clicking.close(context)

    def run(self, context: Context) -> Report:
        if self.lay and self.attach:
            raise Refusal("lay cannot be combined with attach: a cable is laid or hanging")
        context.view_layer.update()
        objects = sorted(chosen_objects(context), key=str)
        report = Report()
        if (self.lay or self.attach) and not (len(self.clicks) or says_where(objects)):
            self.lay = self.attach = False
            report.infos.append("Added a loose cable. To plug one in, select two objects first")
        with all_or_nothing() as changes:
            if self.lay:
                obj = self._add_laid(context, objects, report, changes)
            elif self.attach:
                obj = self._add_hanging(context, objects, report, changes)
            else:
                start, end = _loose_ends(context, objects)
                obj = self._add_loose(start, end, changes)
        scene.jump_to(obj)
        return report

    def _stops(self, context: Context, objects: list[Object], share: float) -> Stops:
        """`share` is the cable's first thickness, over the distance between its ends."""
        if not len(self.clicks):
            radius = self.thickness / 2 if self.properties.is_property_set("thickness") else None
            return selected_stops(objects, radius, share / 2)
        if len(self.clicks) < 2:
            raise Refusal("a cable needs two clicks, one for each end")
        sockets: list[Socket] = []
        for click in self.clicks:
            obj: Object | None = context.scene.objects.get(click.name)
            if not obj:
                raise Refusal(f"there is no object '{click.name}' in the scene")
            sockets.append(Socket(obj, Vector(click.location), Vector(click.normal).normalized()))
        return clicked_stops(sockets)

    def _start_from(self, name: str, value: float) -> None:
        if not self.properties.is_property_set(name):
            setattr(self, name, value)

    def _add_laid(
        self, context: Context, objects: list[Object], report: Report, changes: Changes
    ) -> Object:
        stops = self._stops(context, objects, _LAID_THICKNESS)
        suited = _LAID_THICKNESS * _distance(*(end.location for end in stops.ends))
        last = tool_settings(context).cable_thickness
        self._start_from("thickness", last if _SUITS[0] < last / suited < _SUITS[1] else suited)
        if not self.thickness:
            raise Refusal("a laid cable needs a Thickness above 0")
        material = Material(self.thickness / 2, self.slack, self.stiffness)
        with scene.object_mode(objects):
            obj = add_laid_cable(stops, material, report, changes)
        changes.assign(tool_settings(context), "cable_thickness", self.thickness)
        return obj

    def _add_hanging(
        self, context: Context, objects: list[Object], report: Report, changes: Changes
    ) -> Object:
        sockets, clips = self._stops(context, objects, _THICKNESS)
        obj = self._add_between(sockets[0].location, sockets[1].location, changes)
        if clips:
            report.warnings.append("A hanging cable passes no clips. For that, set Kind to Laid")
        bpy.context.view_layer.update()
        if ground := plug_in(obj, sockets, self.thickness, self.slack, changes):
            names = quoted(each.name for each in ground)
            report.infos.append(f"It lies on {names}. To change that, set Lies On in its modifier")
        report.warnings += cautions(obj)
        if names := quoted(objects_cut_by(obj)):
            report.warnings.append(f"It passes through {names}. To go round, set Kind to Laid")
        return obj

    def _add_between(self, start: Vector, end: Vector, changes: Changes) -> Object:
        self._start_from("thickness", _THICKNESS * _distance(start, end))
        obj = scene.add_curve_object("Cable", changes)
        obj.location = (start + end) / 2
        return obj

    def _add_loose(self, start: Vector, end: Vector, changes: Changes) -> Object:
        obj = self._add_between(start, end, changes)
        self._start_from("sag", _SAG * _distance(start, end))
        ends = (np.array(each - obj.location) for each in (start, end))
        knots = catenary(next(ends), next(ends), self.sag, self.points)
        curve = obj.data
        curve.resolution_u, curve.bevel_depth, curve.use_fill_caps = 24, self.thickness / 2, True
        add_splines(curve, np.array([0, len(knots)]), np.array([False]), {CO: knots})
        follow.take_over(curve, np.ones(len(knots), bool), ObjectOptions(rule="fair"), changes)
        return obj

    def draw(self, _context: Context) -> None:
        layout = self.layout
        layout.use_property_split = True
        # Only a script adds a loose cable.
        if self.kind != "LOOSE":
            split = layout.split(factor=0.4)
            label = split.row()
            label.alignment = "RIGHT"
            label.label(text="Kind")
            row = split.row(align=True)
            row.use_property_split = False
            row.prop_enum(self, "kind", "LAID")
            row.prop_enum(self, "kind", "HANGING")
        own = {"LAID": ["slack", "stiffness"], "HANGING": ["slack"], "LOOSE": ["sag", "points"]}
        for name in ("thickness", *own[self.kind]):
            layout.prop(self, name)


def _distance(start: Vector, end: Vector) -> float:
    if start == end:
        raise Refusal("the two ends are in the same place")
    return (end - start).length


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


classes = (CableClick, CURVE_OT_supple_cable_add)
