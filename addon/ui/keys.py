"""Our keys. Each stands before one of Blender's, and acts only while that has its usual job."""

from collections.abc import Container
from typing import Any

import bpy
from bpy.types import Context, KeyMap, KeyMapItem

#: The keymap, the key, whether it is pressed with Ctrl, and the operator.
_KEYS: list[tuple[str, Any, bool, str]] = [
    ("Curve", "V", False, "curve.supple_handle_menu"),
    *(("Object Mode", key, False, "curve.supple_reach_source") for key in ("TAB", "G", "R", "S")),
    ("Object Mode", "J", True, "curve.supple_join"),
]
_bindings: list[tuple[KeyMap, KeyMapItem]] = []


def does(context: Context, key: str, jobs: Container[str], *keymaps: str) -> bool:
    """Whether the user's keymap gives the key one of these operators."""
    found = context.window_manager.keyconfigs.user.keymaps
    items = (item for name in keymaps for item in found[name].keymap_items)
    return any(item.active and item.type == key and item.idname in jobs for item in items)


def register() -> None:
    if config := bpy.context.window_manager.keyconfigs.addon:
        for name, key, ctrl, operator in _KEYS:
            keymap = config.keymaps.new(name=name)
            _bindings.append((keymap, keymap.keymap_items.new(operator, key, "PRESS", ctrl=ctrl)))


def unregister() -> None:
    while _bindings:
        keymap, item = _bindings.pop()
        keymap.keymap_items.remove(item)
