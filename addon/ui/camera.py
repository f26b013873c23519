"""Object > Camera Along Path."""

import bpy
from bpy.props import BoolProperty, IntProperty, StringProperty
from bpy.types import Context, Object, Operator

from ..blend import scene
from ..blend.rollback import all_or_nothing
from ..live import pair
from ..report import Outcome
from ..rigs.camera_path import check_ride, ride, smooth_path
from ..rigs.keyed_path import follow_keys, location_fcurves
from .button import Button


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
    # For the redo panel.
    _took_keys = False

    @staticmethod
    def refusal(context: Context) -> str:
        if context.mode != "OBJECT":
            return "Works in Object Mode"
        fits = _chosen(context, "CURVE") or _keyed_object(context)
        return "" if fits else "Select a curve, or one object with location keys"

    def execute(self, context: Context) -> Outcome:
        context.view_layer.update()
        curve = _chosen(context, "CURVE")
        self._took_keys = curve is None
        try:
            remarks = self._ride(context, curve) if curve else self._follow_keys(context)
        except ValueError as error:
            return self.refuse(error)
        self.report({"INFO"}, ". ".join(remarks))
        return {"FINISHED"}

    def _ride(self, context: Context, curve: Object) -> list[str]:
        for name in ("frame_start", "frame_end"):
            if not self.properties.is_property_set(name):
                setattr(self, name, getattr(context.scene, name))
        if self.frame_end <= self.frame_start:
            raise ValueError("End must be a later frame than Start")
        look_at: Object | None = bpy.data.objects.get(self.look_at)
        if self.look_at and not look_at:
            raise ValueError(f"there is no object '{self.look_at}' to look at")
        camera = _chosen(context, "CAMERA") or context.scene.camera
        # Of a live pair, the smooth half is the path.
        path = next(iter(pair.followers(curve)), curve)
        check_ride(camera, path, look_at)

        with all_or_nothing() as changes:
            remarks = smooth_path(path, changes)
            if not camera:
                lens = changes.created(bpy.data.cameras.new("Camera"))
                camera = scene.add_object("Camera", lens, changes)
            context.scene.camera = context.scene.camera or camera
            frames = self.frame_start, self.frame_end
            remarks += ride(camera, path, frames, self.ease, look_at, changes)
        return [f"'{camera.name}' follows '{path.name}'", *remarks]

    def _follow_keys(self, context: Context) -> list[str]:
        obj = _keyed_object(context)
        with all_or_nothing() as changes:
            path = follow_keys(obj, changes)
        return [f"'{obj.name}' follows '{path.name}'", "Its location keys are muted"]

    def draw(self, _context: Context) -> None:
        layout = self.layout
        if self._took_keys:
            layout.label(text="The keys set the timing", icon="INFO")
            return
        layout.use_property_split = True
        for name in ("frame_start", "frame_end", "ease"):
            layout.prop(self, name)
        layout.prop_search(self, "look_at", bpy.data, "objects")


def _chosen(context: Context, kind: str) -> Object | None:
    """A selected object of this type: the active one, if that is one."""
    found = [obj for obj in context.selected_objects if obj.type == kind]
    return context.active_object if context.active_object in found else next(iter(found), None)


def _keyed_object(context: Context) -> Object | None:
    selected = context.selected_objects
    return selected[0] if len(selected) == 1 and location_fcurves(selected[0]) else None


classes = (OBJECT_OT_supple_camera_path,)
