"""Correct two of Blender's commands that would separate a live curve from its source.

A value that is typed into the smooth curve's transform is passed on to the source, which moves
both. Parenting to the smooth curve would make the source its child, because the source is selected
too, so that is undone.
"""

from dataclasses import dataclass
from typing import Any

import bpy
from bpy.types import Object

from ...blend import animation, scene
from ...blend.transforms import CHANNELS, PARENTING
from . import constraint


@dataclass
class _Seen:
    """The last known state of the active pair. Objects are stored by name, which survives undo."""

    smooth: str
    #: The source's settings, and the names of its constraints and modifiers.
    parenting: dict[str, Any]
    channels: dict[str, Any]
    stack: set[str]


#: By the name of each source whose smooth curve has been the active object.
_seen: dict[str, _Seen] = {}


def forget() -> None:
    _seen.clear()


def watch(smooth: Object, source: Object, after_undo: bool) -> None:
    """Keep the transform of the active `smooth` curve and that of its source the same."""
    if not (scene.is_editable(smooth) and scene.is_editable(source)):
        return
    own = _read(smooth, CHANNELS)
    sources = _read(source, CHANNELS)
    seen = _seen.get(source.name)
    animated = animation.animated_paths(smooth) | animation.animated_paths(source)
    for name in (name for name in CHANNELS if own[name] != sources[name]):
        # Blender stores a typed value for undo before the source gets it.
        was_typed = seen and (after_undo or sources[name] == seen.channels[name])
        if name in animated:
            continue
        if was_typed:
            setattr(source, name, own[name])
        else:
            setattr(smooth, name, sources[name])
    if after_undo:
        # Undo does not know that the source had moved, and would leave it drawn where it was.
        source.update_tag(refresh={"OBJECT"})
    if source.parent != smooth:
        stack = {each.name for each in (*source.constraints, *source.modifiers)}
        parenting = _read(source, PARENTING) | {"parent": source.parent and source.parent.name}
        _seen[source.name] = _Seen(smooth.name, parenting, _read(source, CHANNELS), stack)


def undo_cycles() -> None:
    """Before Blender's update: take back what made a source depend on its own smooth curve."""
    objects: Any = bpy.data.objects
    for name, seen in _seen.items():
        source = objects.get(name)
        smooth = objects.get(seen.smooth)
        if not (source and smooth and constraint.leader_of(smooth) == source):
            continue
        is_damaged = source.parent == smooth
        stack: Any
        for stack, pointer in ((source.constraints, "target"), (source.modifiers, "object")):
            for each in list(stack):
                if each.name not in seen.stack and getattr(each, pointer, None) == smooth:
                    stack.remove(each)
                    is_damaged = True
        if is_damaged:
            parent = objects.get(seen.parenting["parent"] or "")
            for setting, value in (seen.parenting | {"parent": parent} | seen.channels).items():
                if getattr(source, setting) != value:
                    setattr(source, setting, value)


def _read(obj: Object, names: tuple[str, ...]) -> dict[str, Any]:
    """The values of these properties. Vectors and arrays are copied, as they are views."""
    values = {name: getattr(obj, name) for name in names}
    return {
        name: each.copy() if name.startswith("matrix") else each[:] if _is_array(each) else each
        for name, each in values.items()
    }


def _is_array(value: object) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, str)
