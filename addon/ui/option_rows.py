"""The rows of options, the same in the sidebar, the redo panel and a live curve's panel."""

from typing import Any

from bpy.types import Context, UILayout


class Rows:
    """Draws options, and greys out those that would not act."""

    def __init__(self, settings: Any, context: Context, editable: bool = True) -> None:
        self._settings, self._editable, self._idle = settings, editable, settings.idle()
        if getattr(settings, "output", "LIVE") != "LIVE" and context.mode != "OBJECT":
            self._idle.add("ends")  # The ends of a selected stretch always stay.

    def draw_main(self, layout: UILayout, last: str) -> None:
        """The rule, the amount and the result. `last` is what only some settings have."""
        column = self._column(layout)
        self._add(column, "rule")
        row = column.split(factor=0.4, align=True)
        self._add(row, "amount", text="")
        self._add(row, self._settings.amount.lower(), text="")
        self._add(column, "spline_type", expand=True)
        self._add(column, last)

    def draw_output(self, layout: UILayout) -> None:
        self._add(self._column(layout), "output")

    def draw_handles(self, layout: UILayout) -> None:
        column = self._column(layout)
        for name in ("rule", "rho", "use_corners"):
            self._add(column, name)
        if self._settings.use_corners:
            self._add(column, "corner_angle", text="Angle")

    def draw_subpanels(self, layout: UILayout) -> None:
        if body := self._subpanel(layout, "Shape"):
            self._add(body, "rho")
            self._add(body, "ends", expand=True)
            self._add(body, "interpolate")
        if body := self._subpanel(layout, "Keep Corners", switch="use_corners"):
            self._add(body, "corner_angle", text="Angle")
            self._add(body, "corner_radius", text="Radius")
        if body := self._subpanel(layout, "Input"):
            self._add(body, "curved")
            self._add(body, "denoise")
            self._add(body, "junctions")

    def _subpanel(self, layout: UILayout, title: str, switch: str = "") -> UILayout | None:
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

    def _add(self, layout: UILayout, name: str, **looks: Any) -> None:
        row = layout.row(align=True)
        row.active = name not in self._idle
        row.prop(self._settings, name, **looks)
