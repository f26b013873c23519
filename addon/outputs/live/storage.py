"""The properties that a file stores for a live curve. See docs/contributing.md."""

from typing import Any, cast

import bpy
from bpy.props import BoolProperty, IntProperty, PointerProperty, StringProperty
from bpy.types import Context, Curve, Object, PropertyGroup

from ...geometry.size import FIRST_SHARES, size_of, swing_of
from ...properties import SWITCHES, OptionProperties, as_property, rounding_switch, swing_options
from . import rig

FORMAT_VERSION = 2


class SuppleLiveLink(OptionProperties, PropertyGroup):
    """The source and the options of a live curve. It is stored on the smooth curve's data."""

    def _on_source(self, context: Context) -> None:
        # A source is never itself live, so links form neither chains nor loops.
        data = self.source.data if self.source else None
        if data == self.id_data or link_of(data):
            self.source = None
        self._on_follow_rig(context)

    def _on_follow_rig(self, _context: Context) -> None:
        if self.follow_rig and 0 < self.version < FORMAT_VERSION:
            self.version = FORMAT_VERSION
        rig.tether(cast(Curve, self.id_data), self.source if self.follow_rig else None)

    def _round_corners(self, on: bool) -> None:
        size = size_of([self.source] if self.source else [], self.world)
        self.corner_radius = size.line * FIRST_SHARES["corner_radius"] if on else 0.0

    def _on_limit(self, _context: Context) -> None:
        if self.use_max_distance and not self.is_property_set("max_distance"):
            swing = swing_of([self.source] if self.source else [], self.world, swing_options(self))
            self.max_distance = swing * FIRST_SHARES["max_distance"]
        self.id_data.update_tag()

    use_max_distance: as_property(SWITCHES["max_distance"].control, False, update=_on_limit)
    use_radius: rounding_switch(_round_corners)
    version: IntProperty(name="Format Version", options={"HIDDEN"})
    source: PointerProperty(
        name="Source",
        description="The curve whose points this one follows",
        type=Object,
        update=_on_source,
    )
    follow_rig: BoolProperty(
        name="Follow Rig",
        description="Follow the source's hooks, shape keys, armature and animated points",
        options=set(),
        update=_on_follow_rig,
    )
    digest: StringProperty(description="Fingerprints of the last refresh", options={"HIDDEN"})
    corners: StringProperty(description="Those of the unposed source", options={"HIDDEN"})
    error: StringProperty(description="Why the last refresh failed", options={"HIDDEN"})
    notice: StringProperty(description="What the last refresh took back", options={"HIDDEN"})

    def record(self, name: str, text: str) -> None:
        """Set one of the four string properties from a handler.

        Blender refuses a plain assignment while any thread draws a panel, which can happen during a
        render. It always allows writing the underlying ID property.
        """
        stored: Any = self.id_properties_ensure()
        stored[name] = text


class SuppleSourceLook(PropertyGroup):
    """The appearance that a source or its data had before it became a thin line."""

    settings: StringProperty(
        description="The settings that were changed, as JSON", override={"LIBRARY_OVERRIDABLE"}
    )
    shared: PointerProperty(description="The data that this is a private copy of", type=Curve)


def link_of(data: object) -> SuppleLiveLink | None:
    """The link of a live curve's data, or None. Unlike the property, this creates nothing."""
    if isinstance(data, Curve) and data.is_property_set("supple_live"):
        link: SuppleLiveLink = data.supple_live
        return link if link.version else None
    return None


classes = (SuppleLiveLink, SuppleSourceLook)


def register() -> None:
    Curve.supple_live = PointerProperty(type=SuppleLiveLink)
    for owner in (bpy.types.Object, Curve):
        owner.supple_look = PointerProperty(type=SuppleSourceLook, override={"LIBRARY_OVERRIDABLE"})


def unregister() -> None:
    del Curve.supple_live, Curve.supple_look, Object.supple_look
