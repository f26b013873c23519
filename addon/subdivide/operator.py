"""The buttons."""

from typing import Any

from bpy.types import Context, Event, Operator

from ..blend.bulk import copy_settings
from ..blend.rollback import all_or_nothing
from ..geometry.reading import TYPES
from ..geometry.size import FIRST_SHARES
from ..options import ObjectOptions
from ..outputs.live import pair, paths
from ..properties import SWITCHES, as_stored, rounding_switch
from ..report import Note, Outcome, Report
from ..ui import cache
from ..ui.button import Button
from ..ui.chosen import (
    BRUSH_MODES,
    CONVERT_TEXT,
    EDIT_MODES,
    chosen_objects,
    chosen_types,
    only_meshes_chosen,
)
from ..ui.option_rows import Rows
from .outlook import curved_share
from .run import subdivide_objects
from .settings import chosen_size, tool_settings
from .tool_properties import TOOL_PROPERTIES, ToolProperties, output_row


def _round_corners(properties: Any, on: bool) -> None:
    radius = chosen_size(properties).line * FIRST_SHARES["corner_radius"]
    properties.corner_radius = radius * on


class CURVE_OT_supple_subdivide(Button, ToolProperties, Operator):
    """Refine the points of the selected curves into a smooth curve"""

    bl_idname = "curve.supple_subdivide"
    bl_label = "Supple Subdivide"

    __annotations__ = {"use_radius": rounding_switch(_round_corners)}
    # A click sets all options. These are the ones that every release has had.
    logged_properties = (
        "depth",
        "rho",
        "rule",
        "ends",
        "use_corners",
        "corner_angle",
        "interpolate",
        "output",
    )
    # For the redo panel, which sees the new curve selected.
    _took_meshes, _curved_share = False, 0.0

    @staticmethod
    def refusal(context: Context) -> str:
        if context.mode not in {"OBJECT", *EDIT_MODES, *BRUSH_MODES}:
            return "Works in Object and Edit Mode, Grease Pencil's Draw Mode and hair's Sculpt Mode"
        types = {obj.type for obj in chosen_objects(context)}
        if types & TYPES:
            return ""
        wanted = "Select a curve or hair object, Grease Pencil, or a mesh with loose edges"
        return CONVERT_TEXT if "FONT" in types else wanted

    def invoke(self, context: Context, _event: Event) -> Outcome:
        context.view_layer.update()
        cache.forget()
        for name in TOOL_PROPERTIES:
            if not self.properties.is_property_set(name):
                setattr(self, name, getattr(tool_settings(context), name))
        return self.execute(context)

    def run(self, context: Context) -> Report:
        by_hand = self.is_by_hand()
        self._took_meshes = only_meshes_chosen(context)
        if by_hand:
            cache.forget()
            self._curved_share = curved_share(context)
            self.suit_rule()
        if self.options.is_repeat:
            copy_settings(self, tool_settings(context), TOOL_PROPERTIES)
        self._turn_on_what_was_passed()
        if not by_hand:
            self._forget_idle_options()
        options = self.to_options(strict=not by_hand)
        output = self.to_output()
        objects = chosen_objects(context)
        types = chosen_types(context, by_hand)
        report = subdivide_objects(objects, options, output, types)
        if by_hand and output.follows_source:
            with all_or_nothing() as changes:
                for smooth in report.results:
                    moved = paths.retarget_path_users(pair.source_of(smooth), smooth, changes)
                    report.notes[Note.PATH_USERS] += moved
        return report

    def _turn_on_what_was_passed(self) -> None:
        """A script that passes an angle, as it would to the functions, wants corners."""
        is_set = self.properties.is_property_set
        passed = {n: each for n, each in SWITCHES.items() if is_set(n) and not is_set(each.name)}
        ObjectOptions(**{name: getattr(self, name) for name in passed})  # They may conflict.
        for switch in passed.values():
            setattr(self, switch.name, as_stored(switch.on))

    def _forget_idle_options(self) -> None:
        """Blender may fill in values from the last click. Only a script's own may be refused."""
        for name in self.idle().keys() & TOOL_PROPERTIES:
            if not self.properties.is_property_set(name):
                self.properties.property_unset(name)

    def draw(self, context: Context) -> None:
        rows = Rows(self, featured=tool_settings(context).featured_options())
        if self.to_output().has_own_panel:
            # Redoing would take back whatever was changed there meanwhile.
            rows.draw_output(self.layout)
            self.layout.label(text="Its options are in the sidebar's Supple tab", icon="INFO")
            return
        rows.suit(self._curved_share)
        rows.draw_main(self.layout, output_row(self, self._took_meshes))
        rows.draw_subpanels(self.layout)


classes = (CURVE_OT_supple_subdivide,)
