"""The buttons and keys of a live pair."""

import bpy
from bpy.types import Context, Event, Object, Operator, SpaceView3D

from ...blend import scene
from ...blend.rollback import all_or_nothing
from ...nodes.inputs import hanging_modifier
from ...report import Note, Outcome, Report
from ...ui import keys
from ...ui.button import Button
from . import constraint, look, pair, paths, selection
from .state import absence_of
from .storage import link_of

_NO_PAIR = "The active object is not part of a live pair"
#: The keys that need the source even if it is hidden, while the keymap gives them their usual job.
_KEYS: dict[str, set[str]] = {
    "TAB": {"object.mode_set", "object.editmode_toggle", "view3d.object_mode_pie_or_toggle"},
    "G": {"transform.translate"},
    "R": {"transform.rotate"},
    "S": {"transform.resize"},
}
_KEYMAPS = ("Object Mode", "Object Non-modal", "3D View")


def live_curve(context: Context) -> Object | None:
    """The active object if it is a live curve, or else the first live curve that follows it."""
    obj = context.active_object
    if obj is None or obj.type != "CURVE":
        return None
    return obj if link_of(obj.data) else next(iter(pair.followers(obj)), None)


def is_former_source(context: Context) -> bool:
    obj = context.active_object
    return obj is not None and obj.type == "CURVE" and look.is_changed(obj)


def _unreachable(obj: Object | None, context: Context) -> str:
    if obj is None:
        return "The source was deleted"
    if obj not in context.view_layer.objects.values():
        return f"'{obj.name}' is not in this view layer"
    return ""


def _unchangeable(context: Context) -> str:
    curve = live_curve(context)
    if curve is None:
        return _NO_PAIR
    if not scene.is_editable(curve.data):
        return "The live curve is linked from another file"
    # Edit Mode's undo could not bring the link back.
    return "" if context.mode == "OBJECT" else "Leave Edit Mode first"


class _LiveOperator(Button):
    refusal = staticmethod(_unchangeable)


class CURVE_OT_supple_jump(_LiveOperator, Operator):
    """Make the other half of the live pair the active object"""

    bl_idname = "curve.supple_jump"
    bl_label = "Select Source or Live Curve"
    bl_options = {"UNDO"}

    @staticmethod
    def refusal(context: Context) -> str:
        return _unreachable(_other_half(context), context) if live_curve(context) else _NO_PAIR

    def run(self, context: Context) -> None:
        scene.jump_to(_other_half(context))


def _other_half(context: Context) -> Object | None:
    curve = live_curve(context)
    return pair.source_of(curve) if curve == context.active_object else curve


class CURVE_OT_supple_apply(_LiveOperator, Operator):
    """Cut the link to the source, and keep the smooth curve as a plain curve"""

    bl_idname = "curve.supple_apply"
    bl_label = "Apply Live Curve"

    def run(self, context: Context) -> Report:
        curve = live_curve(context).data
        report = Report()
        with all_or_nothing() as changes:
            report.notes[Note.FOLLOWS] = pair.cut(curve, scene.owners(curve), changes)
        return report


class CURVE_OT_supple_remove(_LiveOperator, Operator):
    """Delete the smooth curve, and give back its source as it was"""

    bl_idname = "curve.supple_remove"
    bl_label = "Remove Live Curve"

    @staticmethod
    def refusal(context: Context) -> str:
        curve = live_curve(context)
        if curve is None and is_former_source(context) and context.mode == "OBJECT":
            return "" if scene.is_editable(context.active_object) else "It is from another file"
        is_gone = curve and absence_of(pair.source_of(curve))
        return _unchangeable(context) or ("The source is missing or deleted" if is_gone else "")

    def run(self, context: Context) -> None:
        curve = live_curve(context)
        source = context.active_object
        with all_or_nothing() as changes:
            if curve:
                source = pair.remove(curve, changes)
            else:
                look.give_back(source, changes)
        if curve:
            scene.select_only([source], source)


class CURVE_OT_supple_rebuild(_LiveOperator, Operator):
    """Discard the changes to the smooth curve's own points, and follow the source again"""

    bl_idname = "curve.supple_rebuild"
    bl_label = "Rebuild Live Curve"

    def run(self, context: Context) -> None:
        curve = live_curve(context).data
        curve.supple_live.digest = ""
        curve.update_tag()


class CURVE_OT_supple_hand_over(_LiveOperator, Operator):
    """Make Follow Path, Curve modifiers and the like use the smooth curve instead of its source"""

    bl_idname = "curve.supple_hand_over"
    bl_label = "Use as Path"

    def run(self, context: Context) -> None:
        smooth = live_curve(context)
        if source := pair.source_of(smooth):
            with all_or_nothing() as changes:
                paths.retarget_path_users(source, smooth, changes)


class CURVE_OT_supple_reach_source(Operator):
    """Show and select the sources of the selected live curves, and pass the key on"""

    bl_idname = "curve.supple_reach_source"
    bl_label = "Edit or Move the Source"
    bl_options = {"INTERNAL"}

    def invoke(self, context: Context, event: Event) -> Outcome:
        editing = event.type == "TAB"
        active = context.active_object
        chosen = {*context.selected_objects, *([active] if editing and active else [])}
        sources = {
            obj: pair.source_of(obj)
            for obj in chosen
            if link_of(obj.data) and (editing or constraint.is_held(obj))
        }
        if not sources or not keys.does(context, event.type, _KEYS[event.type], *_KEYMAPS):
            return {"PASS_THROUGH"}
        for source in sources.values():
            reason = _unreachable(source, context)
            if not reason:
                source.hide_set(False)
                if isinstance(view := context.space_data, SpaceView3D) and view.local_view:
                    source.local_view_set(view, True)
                    context.view_layer.update()
                if source.hide_select or not source.visible_get():
                    reason = f"'{source.name}' is hidden or cannot be selected"
            if reason:
                self.report({"WARNING"}, f"{reason}. Apply the live curve to change it by itself")
                return {"CANCELLED"}
            source.select_set(True)
        if editing:
            selection.select_sources(sources)
        return {"PASS_THROUGH"}


class CURVE_OT_supple_join(Operator):
    """Join the selected curves by their sources, so that the result stays one live curve"""

    bl_idname = "curve.supple_join"
    bl_label = "Join Live Curves"
    bl_options = {"INTERNAL", "UNDO"}

    def invoke(self, context: Context, event: Event) -> Outcome:
        active, chosen = context.active_object, context.selected_editable_objects
        sources = {obj: pair.source_of(obj) for obj in chosen if link_of(obj.data)}
        has_cable = len(chosen) > 1 and any(map(hanging_modifier, chosen))
        is_ours = (
            (has_cable or any(sources.values())) and active in chosen and active.type == "CURVE"
        )
        if not (is_ours and keys.does(context, event.type, {"object.join"}, *_KEYMAPS)):
            return {"PASS_THROUGH"}
        if has_cable:
            self.report({"WARNING"}, "A hanging cable has just two ends. Click Make Editable first")
            return {"CANCELLED"}
        kept = live_curve(context)
        if kept is None:
            # A plain curve takes in the smooth curves as they are shown.
            scene.select_only(set(chosen) - set(sources.values()), active)
            bpy.ops.object.join()
            return {"FINISHED"}
        target = pair.source_of(kept)
        parts = {sources.get(obj) or obj for obj in chosen if obj.type == "CURVE"} | {target}
        if len(parts) < 2 or not all(obj and obj.visible_get() for obj in parts):
            self.report({"WARNING"}, "Select another curve to join, and show both sources")
            return {"CANCELLED"}
        with all_or_nothing() as changes:
            pair.join(kept, parts - {target}, changes)
        scene.select_only([kept, target], kept)
        return {"FINISHED"}


classes = (
    CURVE_OT_supple_join,
    CURVE_OT_supple_jump,
    CURVE_OT_supple_apply,
    CURVE_OT_supple_remove,
    CURVE_OT_supple_rebuild,
    CURVE_OT_supple_hand_over,
    CURVE_OT_supple_reach_source,
)
