"""The options as Blender properties, shared by the operator, the sidebar and live curves."""

import math
from collections.abc import Mapping
from typing import Any

import bpy
import numpy as np
from bpy.props import (
    BoolProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    PointerProperty,
)
from bpy.types import Context, PropertyGroup

from ..core.kinds import Choice, Flag, Number, Option, options_of
from .options import OUTPUT, ObjectOptions

_OPTIONS = options_of(ObjectOptions)
#: The checkbox of each option that may be None.
SWITCHES = {
    name: option.switch.name
    for name, option in _OPTIONS.items()
    if isinstance(option, Number) and option.switch
}


def _tag_live_curve(settings: Any, _context: Context) -> None:
    if isinstance(settings.id_data, bpy.types.Curve):
        settings.id_data.update_tag()


def _properties(options: Mapping[str, Option]) -> dict[str, Any]:
    """Blender's properties for these options, to be a class's annotations."""
    properties = {}
    for name, option in options.items():
        properties[name] = _property(option)
        if isinstance(option, Number) and (switch := option.switch):
            properties[switch.name] = _property(Flag(False, switch.label, switch.help))
    return properties


def _property(option: Option, default: Any = None) -> Any:
    if default is None:
        switch = option.switch if isinstance(option, Number) else None
        default = switch.start if switch else option.default
    # No option is animatable: a live curve should keep its number of points.
    common: dict[str, Any] = {"options": set(), "update": _tag_live_curve}
    common |= {"name": option.label, "description": option.help}
    if isinstance(option, Choice):
        items = [
            (value.upper(), value.title(), text, number)
            for number, (value, text) in enumerate(option.values.items())
        ]
        return EnumProperty(items=items, default=default.upper(), **common)
    if not isinstance(option, Number):
        return BoolProperty(default=default, **common)

    most = min(option.most, float(np.finfo(np.float32).max))
    common |= {"default": default, "min": 0, "max": most, "soft_max": option.usually_most or most}
    if option.unit == "count":
        return IntProperty(**common)
    if option.unit == "angle":
        return FloatProperty(subtype="ANGLE", **common)
    if option.unit == "length":
        return FloatProperty(subtype="DISTANCE", precision=3, step=1, **common)
    return FloatProperty(step=10, **common)


class OptionProperties:
    __annotations__ = _properties(_OPTIONS)

    def to_options(self) -> ObjectOptions:
        values = {name: getattr(self, name) for name in _OPTIONS}
        values |= {name: value.lower() for name, value in values.items() if isinstance(value, str)}
        values |= {name: None for name, switch in SWITCHES.items() if not getattr(self, switch)}
        return ObjectOptions(**values)

    def from_options(self, options: ObjectOptions) -> None:
        """Set every property, so that a stored curve does not change with a later default."""
        for name, value in vars(options).items():
            if name in SWITCHES:
                setattr(self, SWITCHES[name], value is not None)
                value = getattr(self, name) if value is None else value
            setattr(self, name, value.upper() if isinstance(value, str) else value)


class ToolProperties(OptionProperties):
    __annotations__ = _properties({"output": OUTPUT})

    def to_output(self) -> str:
        return str(self.output.lower())


TOOL_PROPERTIES = (*OptionProperties.__annotations__, *ToolProperties.__annotations__)


class SuppleToolSettings(ToolProperties, PropertyGroup):
    """What the sidebar will pass to the operator. It starts from friendlier values."""

    __annotations__ = {
        name: _property(_OPTIONS[name], default)
        for name, default in {"corner_angle": math.radians(50), "curved": "shape"}.items()
    }


def tool_settings(context: Any) -> SuppleToolSettings:
    settings: SuppleToolSettings = context.window_manager.supple_curves
    return settings


classes = (SuppleToolSettings,)


def register() -> None:
    bpy.types.WindowManager.supple_curves = PointerProperty(type=SuppleToolSettings)


def unregister() -> None:
    del bpy.types.WindowManager.supple_curves
