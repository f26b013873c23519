"""Cache what the panels show, until the scene changes."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import bpy
from bpy.app.handlers import persistent

Value = TypeVar("Value")

_EVENTS = ("depsgraph_update_post", "frame_change_post", "load_post", "undo_post", "redo_post")
_kept: dict[str, tuple[Hashable, Any]] = {}


def remembered(name: str, key: Hashable, work_out: Callable[[], Value]) -> Value:
    """The cached value, or a new one. Without a window there are no events, so no caching."""
    kept = _kept.get(name)
    if kept is None or kept[0] != key or bpy.app.background:
        _kept[name] = kept = key, work_out()
    value: Value = kept[1]
    return value


@persistent
def forget(*_args: object) -> None:
    _kept.clear()


def register() -> None:
    for event in _EVENTS:
        getattr(bpy.app.handlers, event).append(forget)


def unregister() -> None:
    for event in _EVENTS:
        if forget in (handlers := getattr(bpy.app.handlers, event)):
            handlers.remove(forget)
