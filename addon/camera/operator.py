"""Object > Camera Along Path."""

import bpy
from bpy.props import BoolProperty, FloatProperty, IntProperty, StringProperty
from bpy.types import Context, Event, Menu, Object, Operator, Panel

from ...core.base.refusal import Refusal
from ...core.camera.timing import Pace
from ..blend import scene
from ..blend.rollback import all_or_nothing
from ..outputs.live import pair
from ..outputs.live.storage import link_of
from ..report import Outcome, Report
from ..ui.button import Button
from .clearance import crossing_warnings, polygon_of
from .keyed_path import follow_keys, goes_round
from .location_keys import location_fcurves, read_keys
from .progress import is_still_derived
from .ride import Timing, can_smooth, check_ride, keyed_frames, ride, smooth_path
from .target import Gaze
from .travel import TARGET, check_movable

_LOOK_AHEAD = 0.1


class OBJECT_OT_supple_camera_path(Button, Operator):
    """Send a camera along the selected curve, or a keyed object smoothly through its keys"""

    bl_idname = "object.supple_camera_path"
    bl_label = "Camera Along Path"

    frame_start: IntProperty(
        name="Start", description="The frame at which the camera sets off", options={"SKIP_SAVE"}
    )
    frame_end: IntProperty(
        name="End", description="The frame at which the camera arrives", options={"SKIP_SAVE"}
    )
    ease: BoolProperty(name="Ease", description="Set off and arrive gently", default=True)
    look_at: StringProperty(
        name="Look At",
        description="The object that the camera looks at. Without one, it looks ahead",
        options={"SKIP_SAVE"},
    )
    look_ahead: FloatProperty(
        name="Look Ahead",
        description="Look this share of the path ahead. At 0, look along its tangent",
        subtype="FACTOR",
        min=0,
        soft_max=0.3,
        max=0.9,
        options={"SKIP_SAVE"},
    )
    level: BoolProperty(
        name="Level Gaze",
        description="Look neither up nor down, unless at an object",
        options={"SKIP_SAVE"},
    )
    loop: BoolProperty(
        name="Loop",
        description="Go round and round a closed path, or keys that return to their start",
        options={"SKIP_SAVE"},
    )
    max_distance: FloatProperty(
        name="Max Distance",
        description="Keep the path this close to the straight lines between its points or keys. "
        "At 0, it swings freely",
        subtype="DISTANCE",
        min=0,
        step=1,
        options={"SKIP_SAVE"},
    )
    logged_properties = ("frame_start", "frame_end", "look_at", "look_ahead", "loop")
    # For the redo panel.
    _took_keys = False
    _can_loop = False
    _can_smooth = False

    @staticmethod
    def refusal(context: Context) -> str:
        if context.mode != "OBJECT":
            return "Works in Object Mode"
        fits = _chosen(context, "CURVE") or _keyed_object(context)
        return "" if fits else "Select a curve, or one object with location keys"

    def invoke(self, context: Context, _event: Event) -> Outcome:
        """The button starts from friendlier values than a script."""
        if path := _path(context):
            subject = _subject(context, path)
            look_at = subject.name if subject else ""
            starts = {"look_ahead": _LOOK_AHEAD, "loop": _is_closed(path), "look_at": look_at}
            for name, value in starts.items():
                if not self.properties.is_property_set(name):
                    setattr(self, name, value)
        return self.execute(context)

    def run(self, context: Context) -> Report:
        context.view_layer.update()
        path = _path(context)
        self._took_keys = path is None
        return self._ride(context, path) if path else self._follow_keys(context)

    def _ride(self, context: Context, path: Object) -> Report:
        by_hand = self.is_by_hand()
        camera = _chosen(context, "CAMERA") or context.scene.camera
        self._can_loop = _is_closed(path)
        self._can_smooth = can_smooth(path)
        scene_range = context.scene.frame_start, context.scene.frame_end
        frames = keyed_frames(camera, path)
        if not frames or is_still_derived(camera):
            frames = scene_range
        for name, frame in zip(("frame_start", "frame_end"), frames, strict=True):
            if not self.properties.is_property_set(name):
                setattr(self, name, round(frame))
        if self.frame_end <= self.frame_start:
            raise Refusal("End must be a later frame than Start")
        look_at: Object | None = bpy.data.objects.get(self.look_at)
        if self.look_at and not look_at:
            raise Refusal(f"there is no object '{self.look_at}' to look at")
        if self.loop and not self._can_loop:
            raise Refusal(f"Loop needs a closed path, and '{path.name}' is open")
        check_ride(camera, path, look_at)

        pace: Pace = "steady" if by_hand or self.look_ahead else "eased"
        pace = "loop" if self.loop else pace if self.ease else "even"
        frames = self.frame_start, self.frame_end
        timing = Timing(*frames, pace, is_scene_range=frames == scene_range)
        polygon = polygon_of(path) if self._can_smooth else None
        report = Report()
        with all_or_nothing() as changes:
            smooth_path(path, self.max_distance, report, changes)
            if not camera:
                lens = changes.created(bpy.data.cameras.new("Camera"))
                camera = scene.add_object("Camera", lens, changes)
            changes.assign(context.scene, "camera", context.scene.camera or camera)
            gaze = Gaze(look_at, by_hand, self.look_ahead, self.level)
            ride(camera, path, timing, gaze, report, changes)
            report.warnings += crossing_warnings(camera, path, polygon)
        report.infos.insert(0, f"'{camera.name}' follows '{path.name}'")
        return report

    def _follow_keys(self, context: Context) -> Report:
        obj = _keyed_object(context)
        check_movable(obj)
        keys = read_keys(obj)
        self._can_smooth = True
        self._can_loop = keys.return_to_start and not keys.cycles
        if self.options.is_invoke and not self.properties.is_property_set("loop"):
            self.loop = goes_round(keys)
        loop = bool(keys.cycles) or (self.loop and keys.return_to_start)
        with all_or_nothing() as changes:
            report = follow_keys(obj, keys, loop, self.max_distance or None, changes)
        if self.loop and not loop:
            report.warnings.append("It does not loop, since its last key is not where its first is")
        return report

    def draw(self, _context: Context) -> None:
        layout = self.layout
        layout.use_property_split = True
        if self._can_smooth:
            layout.prop(self, "max_distance")
        if self._can_loop:
            layout.prop(self, "loop")
        if self._took_keys:
            layout.label(text="The keys set the timing", icon="INFO")
            return
        layout.prop(self, "frame_start")
        layout.prop(self, "frame_end")
        row = layout.row()
        row.active = not self.loop
        row.prop(self, "ease")
        layout.prop_search(self, "look_at", bpy.data, "objects")
        column = layout.column()
        column.active = not self.look_at
        column.prop(self, "look_ahead")
        column.prop(self, "level")


def _path(context: Context) -> Object | None:
    """The selected curve. Of a live pair, the smooth half is the path."""
    curve = _chosen(context, "CURVE")
    return curve and next(iter(pair.followers(curve)), curve)


def _is_closed(path: Object) -> bool:
    return any(spline.use_cyclic_u for spline in path.data.splines[:1])


def _subject(context: Context, path: Object) -> Object | None:
    """A selected object that is neither the path nor a camera, nor a part of another such."""
    pair_of_path = (path, pair.source_of(path) if link_of(path.data) else None)
    others = [
        obj
        for obj in sorted(context.selected_objects, key=str)
        if obj not in pair_of_path and obj.type != "CAMERA" and not obj.get(TARGET)
    ]
    return next((obj for obj in others if obj.parent not in others), None)


def _chosen(context: Context, kind: str) -> Object | None:
    """A selected object of this type: the active one, if that is one."""
    found = [obj for obj in context.selected_objects if obj.type == kind]
    return context.active_object if context.active_object in found else next(iter(found), None)


def _keyed_object(context: Context) -> Object | None:
    selected = context.selected_objects
    return selected[0] if len(selected) == 1 and location_fcurves(selected[0]) else None


def _draw_button(panel: Panel, _context: Context) -> None:
    panel.layout.operator(OBJECT_OT_supple_camera_path.bl_idname, icon="CON_FOLLOWPATH")


def _draw_entry(menu: Menu, _context: Context) -> None:
    menu.layout.operator(OBJECT_OT_supple_camera_path.bl_idname)


classes = (OBJECT_OT_supple_camera_path,)
menu_entries = {"VIEW3D_PT_supple_create": _draw_button, "VIEW3D_MT_object": _draw_entry}
