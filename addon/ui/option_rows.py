"""The rows of options, the same in the sidebar, the redo panel and a live curve's panel."""

from collections.abc import Sequence
from typing import Any

from bpy.props import StringProperty
from bpy.types import Context, Operator, OperatorProperties, UILayout

from ...core.internal import RULE_OPTIONS
from ..report import Outcome

#: By title: the switch in the header, and the options.
_SUBPANELS = {
    "Shape": ("", ("spline_type", "exact", "ends", "interpolate", "heights", "bank")),
    "Keep Corners": ("use_corners", ("corner_angle", "corner_radius")),
    "Input": ("", ("curved", "clean", "noise", "denoise", "junctions", "apart", "world")),
}
#: The options that have a checkbox above their field: its text and its property.
_WITH_SWITCH = {
    "bank": ("Bank", "use_bank"),
    "corner_radius": ("Corner Radius", "use_radius"),
    "max_distance": ("Max Distance", "use_max_distance"),
}
_LOOKS: dict[str, dict[str, Any]] = {
    "spline_type": {"expand": True},
    "ends": {"expand": True},
    "corner_angle": {"text": "Angle"},
}


class CURVE_OT_supple_why(Operator):
    """A property's tooltip cannot change, so this button beside it tells why it is grey"""

    bl_idname = "curve.supple_why"
    bl_label = "Not Used"
    bl_options = {"INTERNAL"}

    reason: StringProperty(options={"HIDDEN", "SKIP_SAVE"})

    @classmethod
    def description(cls, _context: Context, properties: OperatorProperties) -> str:
        return str(properties.reason)

    def execute(self, _context: Context) -> Outcome:
        self.report({"INFO"}, self.reason)
        return {"CANCELLED"}


class Rows:
    """Draws options, and greys out those that would not act."""

    def __init__(self, settings: Any, editable: bool = True, featured: Sequence[str] = ()) -> None:
        """`featured` names the options that move from the subpanels to the first view."""
        self._settings = settings
        self._editable = editable
        self._idle = settings.idle()
        self._featured = featured

    def suit(self, curved_share: float) -> None:
        """`curved_share` is that of the chosen splines to which the option Curved applies."""
        settings = self._settings
        if not curved_share or "curved" in self._idle:
            return
        self._featured = ["curved", *(name for name in self._featured if name != "curved")]
        is_reshaped = settings.denoise or settings.clean or settings.to_output().keeps_points
        if curved_share == 1 and settings.curved == "SHAPE" and not is_reshaped:
            why = "The curve keeps its own shape. Set Curved to Points to smooth it afresh"
            names = ("rule", *RULE_OPTIONS, "max_distance", "use_max_distance")
            self._idle = dict.fromkeys(names, why) | self._idle

    def draw_main(self, layout: UILayout, last: str, with_tube: bool = True) -> None:
        """The first view. `last` is the row that only some settings have, such as the output."""
        column = self._column(layout)
        self._add(column, "rule")
        if "rho" not in self._settings.idle():
            self._add(column, "rho")
        self._add_option(column, "max_distance")
        row = column.split(factor=0.4, align=True)
        self._add(row, "amount", explained=False, text="")
        self._add(row, self._settings.amount.lower(), text="")
        for name in self._featured:
            self._add_option(column, name)
        self._add(column, last)
        if with_tube and "tube" not in self._idle:
            self._add(column, "tube")

    def draw_output(self, layout: UILayout) -> None:
        self._add(self._column(layout), "output")

    def draw_handles(self, layout: UILayout) -> None:
        column = self._column(layout)
        for name in ("rule", "rho", "heights", "use_corners"):
            self._add(column, name)
        if self._settings.use_corners:
            self._add(column, "corner_angle", text="Angle")

    def draw_subpanels(self, layout: UILayout) -> None:
        for title, (switch, names) in _SUBPANELS.items():
            if body := self._subpanel(layout, title, switch):
                for name in names:
                    if name not in self._featured:
                        self._add_option(body, name)

    def _add_option(self, layout: UILayout, name: str) -> None:
        if name in _WITH_SWITCH:
            self._add_with_switch(layout, *_WITH_SWITCH[name], name)
        else:
            self._add(layout, name, **_LOOKS.get(name, {}))

    def _subpanel(self, layout: UILayout, title: str, switch: str) -> UILayout | None:
        layout.use_property_split = False
        header, body = layout.panel(f"supple_{title}", default_closed=True)
        if switch:
            header.enabled = self._editable
            self._add(header, switch, text="")
        header.label(text=title)
        return body and self._column(body)

    def _column(self, layout: UILayout) -> UILayout:
        column = layout.column()
        column.use_property_split, column.use_property_decorate = True, False
        column.enabled = self._editable
        return column

    def _add_with_switch(self, layout: UILayout, title: str, switch: str, name: str) -> None:
        row = layout.row()
        row.active = switch not in self._idle
        row.prop(self._settings, switch, text=title)
        if getattr(self._settings, switch):
            self._add(layout, name, text=" ")

    def _add(self, layout: UILayout, name: str, explained: bool = True, **looks: Any) -> None:
        row = layout.row(align=True)
        row.active = name not in self._idle
        row.prop(self._settings, name, **looks)
        if explained and name in self._idle:
            why = row.operator(
                CURVE_OT_supple_why.bl_idname, text="", icon="QUESTION", emboss=False
            )
            why.reason = self._idle[name]


classes = (CURVE_OT_supple_why,)
