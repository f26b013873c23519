"""The sidebar's settings. A length that was not typed follows the selection's size."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.props import FloatProperty, PointerProperty, StringProperty
from bpy.types import Context, Object, PropertyGroup

from ..blend import transforms
from ..geometry.size import FIRST_SHARES, Size, size_of, swing_of
from ..outputs.table import OUTPUT, OUTPUTS
from ..properties import OPTIONS, as_properties, as_property, rounding_switch, swing_options
from ..ui import cache
from ..ui.chosen import chosen_objects, chosen_types
from .tool_properties import TOOL_PROPERTIES, ToolProperties

#: Where the sidebar starts from friendlier values than a script.
_STARTS = {"corner_angle": math.radians(50), "curved": "shape", "world": True, "exact": True}
#: Each length's share of the selection's size. Corners start sharp, and noise stays.
_SHARES = FIRST_SHARES | {"corner_radius": 0.0, "denoise": 0.0}
#: All that a preset sets. A length is its `_share`, unless its `_typed` is 0 or more.
STORED = [name for name in TOOL_PROPERTIES if name not in _SHARES]
STORED += [f"{name}_{part}" for name in _SHARES for part in ("share", "typed")] + ["featured"]


def _measures_in_world(settings: Any) -> bool:
    """This also gets an operator's bare properties, which have none of its methods."""
    return bool(settings.world and "world" in OUTPUTS[settings.output.lower()].takes)


def _chosen() -> list[Object]:
    types = chosen_types(bpy.context)
    return [obj for obj in chosen_objects(bpy.context) if obj.type in types]


def chosen_size(settings: Any) -> Size:
    objects = _chosen()
    world = _measures_in_world(settings)
    key = world, *(obj.session_uid for obj in objects)
    return cache.remembered("size", key, lambda: size_of(objects, world))


def _chosen_swing(settings: Any) -> float:
    objects = _chosen()
    world = _measures_in_world(settings)
    options = swing_options(settings)
    key = world, options, *(obj.session_uid for obj in objects)
    return cache.remembered("swing", key, lambda: swing_of(objects, world, options))


def _fitted_length(name: str) -> dict[str, object]:
    def whole(settings: "SuppleToolSettings") -> float:
        return _chosen_swing(settings) if name == "max_distance" else chosen_size(settings).line

    def get(settings: "SuppleToolSettings") -> float:
        typed, share = getattr(settings, f"{name}_typed"), getattr(settings, f"{name}_share")
        return float(typed if typed >= 0 else share and whole(settings) * share)

    def type_in(settings: "SuppleToolSettings", value: float) -> None:
        setattr(settings, f"{name}_typed", value)

    return {
        name: as_property(OPTIONS[name], 0.0, get=get, set=type_in),
        f"{name}_share": FloatProperty(default=_SHARES[name], options={"HIDDEN"}),
        f"{name}_typed": FloatProperty(default=-1.0, options={"HIDDEN"}),
    }


def _round_corners(settings: "SuppleToolSettings", on: bool) -> None:
    settings.fit(corner_radius=FIRST_SHARES["corner_radius"] * on)


class SuppleToolSettings(ToolProperties, PropertyGroup):
    __annotations__ = as_properties(OPTIONS, _STARTS) | {
        "output": as_property(OUTPUT, OUTPUT.default, update=ToolProperties.suit_rule),
        # The names of the options that a preset's user is most likely to change, with spaces.
        "featured": StringProperty(options={"HIDDEN"}),
        # That of the last laid cable, or 0.
        "cable_thickness": FloatProperty(options={"HIDDEN"}),
        "use_radius": rounding_switch(_round_corners),
        **{key: each for name in _SHARES for key, each in _fitted_length(name).items()},
    }

    def featured_options(self) -> list[str]:
        return [name for name in self.featured.split() if name in OPTIONS]

    def reset(self) -> None:
        """A preset starts from here, so that it only names what it changes."""
        for name in STORED:
            self.property_unset(name)

    def fit(self, **shares: float) -> None:
        """Make these lengths such shares of the size of whatever is selected."""
        for name, share in shares.items():
            setattr(self, f"{name}_share", share)
            self.property_unset(f"{name}_typed")

    def fix_lengths(self, objects: Sequence[Object]) -> None:
        """Give each length that follows the selection the value that suits these objects."""
        transforms.evaluate(objects)
        world = _measures_in_world(self)
        wholes = dict.fromkeys(_SHARES, size_of(objects, world).line)
        wholes["max_distance"] = swing_of(objects, world, swing_options(self))
        for name, whole in wholes.items():
            if getattr(self, f"{name}_typed") < 0:
                setattr(self, name, whole * getattr(self, f"{name}_share"))

    @contextmanager
    def borrowed(self) -> Iterator[None]:
        """Start from the defaults, and give the user's settings back afterwards."""
        saved = {name: getattr(self, name) for name in STORED if self.is_property_set(name)}
        self.reset()
        try:
            yield
        finally:
            self.reset()
            # In reverse, since setting the output may change the rule.
            for name, value in reversed(saved.items()):
                setattr(self, name, value)

    def state(self) -> tuple[object, ...]:
        return tuple(getattr(self, name) for name in STORED)


def tool_settings(context: Context) -> SuppleToolSettings:
    settings: SuppleToolSettings = context.window_manager.supple_curves
    return settings


classes = (SuppleToolSettings,)


def register() -> None:
    bpy.types.WindowManager.supple_curves = PointerProperty(type=SuppleToolSettings)


def unregister() -> None:
    del bpy.types.WindowManager.supple_curves
