"""The rows of options, the same in the sidebar, the redo panel and a live curve's panel."""

from typing import Any

from bpy.types import Context, UILayout


def draw_options(layout: UILayout, settings: Any) -> None:
    _split(layout)
    layout.row().prop(settings, "rule", expand=True)
    layout.prop(settings, "depth")
    column = layout.column()
    column.active = settings.rule != "ARCS"
    column.prop(settings, "rho")
    column.prop(settings, "interpolate")
    layout.prop(settings, "use_corners")
    column = layout.column(align=True)
    column.active = settings.use_corners
    column.prop(settings, "corner_angle", text="Angle")
    column.prop(settings, "corner_radius", text="Radius")


def draw_advanced(layout: UILayout, settings: Any, whole_curves: bool = True) -> None:
    _split(layout)
    layout.prop(settings, "curved")
    layout.prop(settings, "denoise")
    layout.prop(settings, "junctions")
    row = layout.row()
    row.active = whole_curves and not (settings.to_options().through or settings.junctions)
    row.prop(settings, "ends", expand=True)


def takes_whole_curves(context: Context, settings: Any) -> bool:
    """Otherwise the button takes selected stretches, whose ends always stay."""
    return bool(context.mode == "OBJECT" or settings.output == "LIVE")


def _split(layout: UILayout) -> None:
    layout.use_property_split = True
    layout.use_property_decorate = False
