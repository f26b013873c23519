"""The options with an output, as the sidebar and the operator share them."""

from typing import Any

import bpy
from bpy.props import EnumProperty
from bpy.types import Context

from ..outputs.duplicate import Duplicate
from ..outputs.modifier.output import Modifier
from ..outputs.output import Output
from ..outputs.replace import Replace
from ..outputs.table import OUTPUT, OUTPUTS
from ..properties import OPTIONS, SWITCHES, OptionProperties, as_properties, as_stored


def _get_mesh_output(settings: Any) -> int:
    return int(settings.output == "MODIFIER")


def _set_mesh_output(settings: Any, number: int) -> None:
    # A logged line passes this along with the output, which must then stay.
    if number != _get_mesh_output(settings):
        settings.output = "MODIFIER" if number else "REPLACE"


class ToolProperties(OptionProperties):
    # A script that passes a bad length is told so, rather than have it clamped.
    __annotations__ = as_properties({**OPTIONS, "output": OUTPUT}, clamped=False)
    # A mesh is never replaced, so for meshes the panel shows this in the place of the output.
    __annotations__["mesh_output"] = EnumProperty(
        name=OUTPUT.label,
        description=OUTPUT.help,
        items=[
            ("CURVE", "New Curve", "Make a curve object of the edges, and leave the mesh as it is"),
            ("MODIFIER", "Modifier", Modifier.help),
        ],
        options={"SKIP_SAVE"},
        get=_get_mesh_output,
        set=_set_mesh_output,
    )

    def to_output(self) -> type[Output]:
        return OUTPUTS[self.output.lower()]

    def idle(self) -> dict[str, str]:
        idle = super().idle()
        output = self.to_output()
        taken = output.takes
        if bpy.context.mode.startswith("EDIT") and not output.follows_source:
            idle["ends"] = "In Edit Mode, the ends stay"
        # A depth still acts if what would overrule it is itself idle.
        if "spline_type" not in taken and self.amount != "SPACING":
            idle.pop("depth", None)
        for name in OPTIONS.keys() - taken:
            idle[name] = f"{output.lacks.capitalize()} {OPTIONS[name].label}"
        # A switch is of no use without any of the fields that it turns on.
        switches = {name: each.name for name, each in SWITCHES.items()}
        switches["corner_radius"] = "use_radius"
        needed = {switches.get(name) for name in taken}
        idle |= {each: idle[name] for name, each in switches.items() if each not in needed}
        return idle

    def _ignored(self) -> set[str]:
        """A grey option still counts if it asks for what the output does anyway."""
        implied = self.to_output().implied
        return {n for n in self.idle() if as_stored(implied.get(n)) != getattr(self, n)}

    def suit_rule(self: Any, _context: Context | None = None) -> None:
        """Whoever chooses Handles under a rule that has none wants Fair."""
        output = self.to_output()
        if output.keeps_points and self.rule.lower() not in output.rules:
            self.rule = output.rules[0].upper()


TOOL_PROPERTIES = (*OptionProperties.__annotations__, "output")


def output_row(settings: ToolProperties, for_meshes: bool) -> str:
    """The property that a panel shows for the output."""
    is_plain = settings.to_output() in (Replace, Duplicate, Modifier)
    return "mesh_output" if for_meshes and is_plain else "output"
