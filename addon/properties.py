"""The options as Blender properties, shared by the operator, the sidebar and stored curves."""

import math
from collections.abc import Container, Mapping
from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, PointerProperty
from bpy.types import Context, PropertyGroup

from ..core.face import Choice, Number, Option, options_of
from .options import OUTPUT, RULES, TAKES, ObjectOptions

_OPTIONS = options_of(ObjectOptions)
#: Of each option that may be None.
SWITCHES = {
    name: option.switch
    for name, option in _OPTIONS.items()
    if isinstance(option, Number) and option.switch
}
#: Where the sidebar starts from friendlier values than a script.
_SIDEBAR = {"corner_angle": math.radians(50), "curved": "shape"}
_LABELS = {"bezier": "Bézier"}
# Blender stores an infinite value as this.
_LARGEST = float(np.finfo(np.float32).max)


def as_stored(value: object) -> object:
    return value.upper() if isinstance(value, str) else value


def _tag_curve(settings: PropertyGroup, _context: Context) -> None:
    if isinstance(settings.id_data, bpy.types.Curve):
        settings.id_data.update_tag()


def _properties(
    options: Mapping[str, Option], defaults: Mapping[str, object] = {}, clamped: bool = True
) -> dict[str, object]:
    """Blender's properties for these options, to be a class's annotations."""
    properties = {}
    for name, option in options.items():
        switch = SWITCHES.get(name)
        default = defaults.get(name, switch.start if switch else option.default)
        properties[name] = _property(option, default, clamped)
        if switch:
            properties[switch.name] = _property(switch.control, switch.control.default, clamped)
    return properties


def _property(
    option: Option,
    default: object,
    clamped: bool,
    only: Container[str] = (),
    update: object = _tag_curve,
) -> object:
    # No option is animatable: a live curve should keep its number of points.
    common: dict[str, Any] = {"options": set(), "update": update}
    common |= {"name": option.label, "description": option.help, "default": as_stored(default)}
    if isinstance(option, Choice):
        items = [
            (value.upper(), _LABELS.get(value, value.title()), text, number)
            for number, (value, text) in enumerate(option.values.items())
            if value in only or not only
        ]
        return EnumProperty(items=items, **common)
    if not isinstance(option, Number):
        return BoolProperty(**common)

    least, most = 0 if option.may_be_zero else 1e-6, min(option.most, _LARGEST)
    common |= {"min": least, "max": most}
    common |= {"soft_min": least, "soft_max": option.usually_most or most}
    if option.unit == "count":
        return IntProperty(**common)
    if option.unit == "angle":
        return FloatProperty(subtype="ANGLE", **common)
    if option.unit == "length":
        common |= {"max": 1e30} if clamped else {"min": -_LARGEST}
        return FloatProperty(subtype="DISTANCE", precision=3, step=1, **common)
    return FloatProperty(step=10, **common)


class _Stored:
    """Properties for some of the options."""

    names = tuple(_OPTIONS)

    def idle(self) -> set[str]:
        """The options that others overrule. A panel greys them out."""
        return set()

    def to_options(self, strict: bool = False) -> ObjectOptions:
        """What is greyed out does not count. With `strict`, for scripts, a conflict is an error."""
        values = {name: getattr(self, name) for name in self.names}
        values |= {name: value.lower() for name, value in values.items() if isinstance(value, str)}
        values |= {name: math.inf for name, value in values.items() if value == _LARGEST}
        values["rho"] = min(values["rho"], _LARGEST)
        for name in SWITCHES.keys() & values.keys():
            if getattr(self, SWITCHES[name].name) != as_stored(SWITCHES[name].on):
                values[name] = None
        idle = set() if strict else self.idle()
        return ObjectOptions(**{name: each for name, each in values.items() if name not in idle})

    @classmethod
    def stored(cls, options: ObjectOptions) -> dict[str, object]:
        """Every property's value, so that a stored curve does not change with a later default."""
        values = {name: as_stored(getattr(options, name)) for name in cls.names}
        switches = {name: SWITCHES[name] for name in cls.names if name in SWITCHES}
        values |= {switch.name: as_stored(switch.control.default) for switch in switches.values()}
        for name, switch in switches.items():
            is_on = values[name] is not None
            values |= {switch.name: as_stored(switch.on)} if is_on else {name: switch.start}
        return values


class HandleProperties(_Stored):
    __annotations__ = _properties({name: _OPTIONS[name] for name in TAKES["handles"]})
    __annotations__["rule"] = _property(_OPTIONS["rule"], "fair", True, only=RULES["handles"])
    names = TAKES["handles"]

    def idle(self) -> set[str]:
        return {"rho"} if self.rule == "ARCS" else set()


class OptionProperties(_Stored):
    __annotations__ = _properties(_OPTIONS)

    def idle(self) -> set[str]:
        samples = self.amount != "DEPTH" or self.spline_type == "BEZIER"
        by_tangents = self.rule in ("ARCS", "FAIR")
        conditions = {
            "depth": samples,
            "rho": self.rule == "ARCS",
            "interpolate": by_tangents,
            "ends": by_tangents or samples or self.interpolate or self.junctions,
            "corner_angle": not self.use_corners,
            "corner_radius": not self.use_corners,
            "spline_type": self.amount == "SPACING",
        }
        return {name for name, holds in conditions.items() if holds}


class ToolProperties(OptionProperties):
    # A script that passes a bad length is told so, rather than have it clamped.
    __annotations__ = _properties({**_OPTIONS, "output": OUTPUT}, clamped=False)

    def to_output(self) -> str:
        return str(self.output.lower())

    def idle(self) -> set[str]:
        taken = TAKES.get(self.to_output())
        if taken is None:
            return super().idle()
        switches = {SWITCHES[name].name for name in taken if name in SWITCHES}
        lacking = {*OptionProperties.__annotations__} - {*taken, *switches}
        # A depth still acts if what would overrule it is itself idle.
        by_depth = "spacing" not in taken or self.amount != "SPACING"
        return (super().idle() - ({"depth"} if by_depth else set())) | lacking

    def suit_rule(self: Any, _context: Context | None = None) -> None:
        """Whoever chooses Handles under a rule that has none wants Fair."""
        if self.output == "HANDLES" and self.rule.lower() not in RULES["handles"]:
            self.rule = "FAIR"


TOOL_PROPERTIES = tuple(ToolProperties.__annotations__)


class SuppleToolSettings(ToolProperties, PropertyGroup):
    """What the sidebar will pass to the operator."""

    __annotations__ = _properties(_OPTIONS, _SIDEBAR)
    __annotations__["output"] = _property(
        OUTPUT, OUTPUT.default, True, update=ToolProperties.suit_rule
    )

    def reset(self) -> None:
        """A preset starts from here, so that it only names what it changes."""
        for name in TOOL_PROPERTIES:
            self.property_unset(name)


def tool_settings(context: Context) -> SuppleToolSettings:
    settings: SuppleToolSettings = context.window_manager.supple_curves
    return settings


classes = (SuppleToolSettings,)


def register() -> None:
    bpy.types.WindowManager.supple_curves = PointerProperty(type=SuppleToolSettings)


def unregister() -> None:
    del bpy.types.WindowManager.supple_curves
