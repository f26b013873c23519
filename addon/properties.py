"""The options as Blender properties, shared by the operator, the sidebar and stored curves."""

import math
from collections.abc import Callable, Container, Mapping
from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty
from bpy.types import Context, PropertyGroup

from ..core.internal import KEEPS_ENDS, RULE_OPTIONS, RULES, Choice, Number, Option, options_of
from .options import ObjectOptions

OPTIONS = options_of(ObjectOptions)
#: Of each option that may be None.
SWITCHES = {
    name: option.switch
    for name, option in OPTIONS.items()
    if isinstance(option, Number) and option.switch
}
_LABELS = {"bezier": "Bézier"}
# Blender stores an infinite value as this.
_LARGEST = float(np.finfo(np.float32).max)


def as_stored(value: object) -> object:
    return value.upper() if isinstance(value, str) else value


def _tag_curve(settings: PropertyGroup, _context: Context) -> None:
    if isinstance(settings.id_data, bpy.types.Curve):
        settings.id_data.update_tag()


def as_properties(
    options: Mapping[str, Option], defaults: Mapping[str, object] = {}, clamped: bool = True
) -> dict[str, object]:
    """Blender's properties for these options, to be a class's annotations."""
    properties = {}
    for name, option in options.items():
        switch = SWITCHES.get(name)
        default = defaults.get(name, switch.start if switch else option.default)
        properties[name] = as_property(option, default, clamped)
        if switch:
            properties[switch.name] = as_property(switch.control, switch.control.default, clamped)
    return properties


def as_property(
    option: Option,
    default: object,
    clamped: bool = True,
    only: Container[str] = (),
    **callbacks: object,
) -> object:
    # No option is animatable: a live curve should keep its number of points.
    common: dict[str, Any] = {"options": set(), "update": _tag_curve, **callbacks}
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

    least = 0 if option.may_be_zero else 1e-6
    most = min(option.most, _LARGEST)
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


def rounding_switch(turn: Callable[[Any, bool], None]) -> object:
    """The tick beside the corner radius. It stores nothing: `turn` sets a first radius, or 0."""

    def set_tick(settings: Any, on: bool) -> None:
        # A logged line passes the tick along with the radius, which must then stay.
        if on != (settings.corner_radius > 0):
            turn(settings, on)

    return BoolProperty(
        name="Round Corners",
        description="Round the corners, starting from a radius that suits the curve",
        options={"SKIP_SAVE"},
        get=lambda settings: settings.corner_radius > 0,
        set=set_tick,
    )


def swing_options(settings: Any) -> ObjectOptions:
    """Of these settings, those that decide how far a curve swings when nothing limits it."""
    return ObjectOptions(
        rule=settings.rule,
        rho=min(settings.rho, _LARGEST),
        interpolate=settings.interpolate,
        corner_angle=settings.corner_angle if settings.use_corners else None,
    )


class StoredOptions:
    """Properties for some of the options."""

    names = tuple(OPTIONS)

    def idle(self) -> dict[str, str]:
        """The options that others overrule, and why. A panel greys them out."""
        rule = self.rule.title()
        always = f"The {rule} rule always passes through the points"
        return {
            name: always if name in ("ends", "interpolate") else f"The {rule} rule has no {label}"
            for name in RULE_OPTIONS - RULES[self.rule.lower()].takes
            for label in [OPTIONS[name].label]
        }

    def _is_on(self, name: str) -> bool:
        if switch := SWITCHES.get(name):
            return bool(getattr(self, switch.name) == as_stored(switch.on))
        return bool(getattr(self, name) != as_stored(OPTIONS[name].default))

    def _ignored(self) -> set[str]:
        return set(self.idle())

    def to_options(self, strict: bool = False) -> ObjectOptions:
        """What is greyed out does not count. With `strict`, for scripts, a conflict is an error."""
        off = {name for name in self.names if name in SWITCHES and not self._is_on(name)}
        # The sidebar works a length out when it is read, so one that is off is not read.
        values: dict[str, Any] = {n: None if n in off else getattr(self, n) for n in self.names}
        values |= {name: value.lower() for name, value in values.items() if isinstance(value, str)}
        values |= {name: math.inf for name, value in values.items() if value == _LARGEST}
        values["rho"] = min(values["rho"], _LARGEST)
        idle = set() if strict else self._ignored()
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


class OptionProperties(StoredOptions):
    __annotations__ = as_properties(OPTIONS)

    def idle(self) -> dict[str, str]:
        is_bezier = self.spline_type == "BEZIER"
        no_corners = "Turn on Keep Corners to use it"
        causes = [
            (
                "depth",
                is_bezier,
                "A Bézier gets as few points as it needs. Set Type to Poly to use it",
            ),
            ("spline_type", self.amount == "SPACING", "Even spacing needs a poly curve"),
            ("bank", not self.use_bank, "Turn on Bank to use it"),
            ("corner_angle", not self.use_corners, no_corners),
            ("use_radius", not self.use_corners, no_corners),
            ("corner_radius", not self.use_corners, no_corners),
            ("depth", self.clean, "Clean Up keeps as few points as the shape needs"),
            ("noise", not self.clean, "Turn on Clean Up to use it"),
            ("exact", self.clean, "Clean Up always looks for exact shapes"),
            ("depth", self.amount != "DEPTH", f"{self.amount.title()} decides the points"),
        ]
        causes += [
            ("ends", self._is_on(name), f"With {self._label(name)}, the ends stay")
            for name in KEEPS_ENDS
        ]
        return {name: reason for name, holds, reason in causes if holds} | super().idle()

    @staticmethod
    def _label(name: str) -> str:
        return "a Bézier" if name == "spline_type" else OPTIONS[name].label
