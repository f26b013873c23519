"""What a file stores of a curve with Supple handles. docs/contributing.md describes the format."""

from bpy.props import IntProperty, PointerProperty
from bpy.types import Curve, PropertyGroup

from ...blend.rollback import Changes
from ...options import ObjectOptions
from ...properties import OPTIONS, StoredOptions, as_properties, as_property

FORMAT_VERSION = 1


#: The rules that have handles. The first is the default.
HANDLE_RULES = ("fair", "arcs")


class HandleProperties(StoredOptions):
    names = ("rule", "rho", "corner_angle", "heights")
    __annotations__ = as_properties({name: OPTIONS[name] for name in names})
    __annotations__["rule"] = as_property(OPTIONS["rule"], "fair", only=HANDLE_RULES)


class SuppleHandles(HandleProperties, PropertyGroup):
    #: 0 while the handles are not ours.
    version: IntProperty(name="Format Version", options={"HIDDEN"})


def settings_of(data: object) -> SuppleHandles | None:
    """The curve's handle settings, or None. Unlike the property, this creates nothing."""
    if isinstance(data, Curve) and data.is_property_set("supple_handles"):
        settings: SuppleHandles = data.supple_handles
        return settings if settings.version else None
    return None


def turn_on(curve: Curve, options: ObjectOptions, changes: Changes) -> None:
    if not curve.is_property_set("supple_handles"):
        changes.on_failure(curve.property_unset, "supple_handles")
    for name, value in {**SuppleHandles.stored(options), "version": FORMAT_VERSION}.items():
        changes.assign(curve.supple_handles, name, value)


def turn_off(data: object, changes: Changes) -> None:
    if settings := settings_of(data):
        changes.assign(settings, "version", 0)


classes = (SuppleHandles,)


def register() -> None:
    Curve.supple_handles = PointerProperty(type=SuppleHandles)


def unregister() -> None:
    del Curve.supple_handles
