"""The objects that the button acts on."""

from bpy.types import Context, Object

from ..geometry.reading import CURVE_TYPES, TYPES

EDIT_MODES = {"EDIT_CURVE", "EDIT_CURVES", "EDIT_MESH", "EDIT_GREASE_PENCIL"}
#: In these the button takes the whole of the active object.
BRUSH_MODES = {"PAINT_GREASE_PENCIL", "SCULPT_CURVES"}
CONVERT_TEXT = "Convert the text first, with Object > Convert > Curve"


def chosen_objects(context: Context) -> list[Object]:
    if context.mode in BRUSH_MODES:
        return [context.active_object]
    return list(context.objects_in_mode if context.mode in EDIT_MODES else context.selected_objects)


def any_curve_chosen(context: Context) -> bool:
    return any(obj.type in CURVE_TYPES for obj in chosen_objects(context))


def chosen_types(context: Context, by_hand: bool = True) -> set[str]:
    """Meshes only count by themselves, so that refining everything selected leaves them alone.

    For a script, so do strokes.
    """
    if not any_curve_chosen(context):
        return TYPES
    return TYPES - {"MESH"} if by_hand else CURVE_TYPES


def only_meshes_chosen(context: Context) -> bool:
    return {obj.type for obj in chosen_objects(context)} & TYPES == {"MESH"}
