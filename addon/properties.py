"""The options as Blender properties, shared by the operator, the sidebar and live curves."""

import math
from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)
from bpy.types import Context, PropertyGroup

from ..core.options import MAX_DEPTH, Options


def _tag_live_curve(settings: Any, _context: Context) -> None:
    if isinstance(settings.id_data, bpy.types.Curve):
        settings.id_data.update_tag()


# No option is animatable, since a live curve is not refreshed during playback.
_OPTION: dict[str, Any] = {"options": set(), "update": _tag_live_curve}


class OptionProperties:
    """Files store these names and the numbers of the enum items: never change either."""

    depth: IntProperty(
        name="Depth",
        description="Number of steps. Each doubles the points",
        default=Options.depth,
        min=0,
        max=MAX_DEPTH,
        soft_max=8,
        **_OPTION,
    )
    rho: FloatProperty(
        name="Flexibility",
        description=(
            "How far the curve adapts to uneven spacing (ρ). "
            "0 treats the points as evenly spaced; 1 to 4 looks best"
        ),
        default=Options.rho,
        min=0.0,
        soft_max=8.0,
        step=10,
        **_OPTION,
    )
    interpolate: BoolProperty(
        name="Through Points",
        description="Pass exactly through every point, instead of close by",
        default=Options.interpolate,
        **_OPTION,
    )
    use_corners: BoolProperty(
        name="Keep Corners",
        description="Leave sharp turns sharp and in place",
        **_OPTION,
    )
    corner_angle: FloatProperty(
        name="Corner Angle",
        description="A point where the curve turns by more than this is a corner",
        subtype="ANGLE",
        default=math.radians(60),
        min=0.0,
        max=math.pi,
        **_OPTION,
    )
    rule: EnumProperty(
        name="Rule",
        description="How the spacing is inferred from the points",
        items=(
            ("STABLE", "Stable", "A small move of a point gives a small move of the curve", 0),
            ("PAPER", "Paper", "The scheme as published, which can jump at parallel edges", 1),
        ),
        default=Options.rule.upper(),
        **_OPTION,
    )
    ends: EnumProperty(
        name="Ends",
        description="What happens to the ends of open curves",
        items=(
            ("KEEP", "Keep", "The end points stay exactly in place", 0),
            ("TRIM", "Trim", "Open curves shrink at both ends, as published", 1),
        ),
        default=Options.ends.upper(),
        **_OPTION,
    )

    def to_options(self) -> Options:
        return Options(
            depth=self.depth,
            rho=self.rho,
            rule=self.rule.lower(),
            ends=self.ends.lower(),
            corner_angle=self.corner_angle if self.use_corners else None,
            interpolate=self.interpolate,
        )

    def from_options(self, options: Options) -> None:
        """Set every property, so that a stored curve does not change with a later default."""
        self.depth = options.depth
        self.rho = options.rho
        self.rule = options.rule.upper()
        self.ends = options.ends.upper()
        self.use_corners = options.corner_angle is not None
        self.corner_angle = options.corner_angle if self.use_corners else self.corner_angle
        self.interpolate = bool(options.interpolate)


class ToolProperties(OptionProperties):
    output: EnumProperty(
        name="Output",
        description="Where the smooth curve goes",
        items=(
            ("REPLACE", "Replace", "Refine the curve itself", 0),
            ("DUPLICATE", "Duplicate", "Refine a copy, and leave the original as it is", 1),
            ("LIVE", "Live", "Make a copy that follows the original as you edit it", 2),
        ),
        options=set(),
    )


TOOL_PROPERTIES = (*OptionProperties.__annotations__, *ToolProperties.__annotations__)


class SuppleToolSettings(ToolProperties, PropertyGroup):
    """What the sidebar will pass to the operator."""


class SuppleLiveLink(OptionProperties, PropertyGroup):
    """Stored on the data of a live curve. docs/contributing.md describes the format."""

    def _refuse_loop(self, _context: Context) -> None:
        # A source is never itself live, so links form neither chains nor loops.
        data: Any = self.source.data if self.source else None
        if data == self.id_data or (isinstance(data, bpy.types.Curve) and link_of(data)):
            self.source = None

    version: IntProperty(name="Format Version", options={"HIDDEN"})
    source: PointerProperty(
        name="Source",
        description="The curve whose points this one follows",
        type=bpy.types.Object,
        update=_refuse_loop,
    )
    digest: StringProperty(
        description="Fingerprint of the points and options at the last refresh", options={"HIDDEN"}
    )
    error: StringProperty(description="Why the last refresh failed", options={"HIDDEN"})


def link_of(data: Any) -> SuppleLiveLink | None:
    """The link of a live curve's data. Reading the property of any other curve would create it."""
    if isinstance(data, bpy.types.Curve) and data.is_property_set("supple_live"):
        link: SuppleLiveLink = data.supple_live
        return link if link.version else None
    return None


def tool_settings(context: Any) -> SuppleToolSettings:
    settings: SuppleToolSettings = context.window_manager.supple_curves
    return settings


classes = (SuppleToolSettings, SuppleLiveLink)


def register() -> None:
    bpy.types.WindowManager.supple_curves = PointerProperty(type=SuppleToolSettings)
    bpy.types.Curve.supple_live = PointerProperty(type=SuppleLiveLink)


def unregister() -> None:
    del bpy.types.Curve.supple_live
    del bpy.types.WindowManager.supple_curves
