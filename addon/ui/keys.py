"""Our keymap items. Each acts only while its key still has Blender's default function."""

import sys
from collections.abc import Container
from typing import Any, NamedTuple

import bpy
from bpy.types import Context, KeyMap, KeyMapItem


class Key(NamedTuple):
    keymap: str
    type: Any
    operator: str
    #: For the preferences.
    purpose: str
    ctrl: bool = False


_SOURCE = "curve.supple_reach_source"
KEYS = (
    Key("Object Mode", "TAB", _SOURCE, "On a live curve, edits the points of its source"),
    Key("Object Mode", "G", _SOURCE, "Moves a live curve together with its source"),
    Key("Object Mode", "R", _SOURCE, "Rotates a live curve together with its source"),
    Key("Object Mode", "S", _SOURCE, "Scales a live curve together with its source"),
    Key("Object Mode", "J", "curve.supple_join", "Joins live curves by their sources", ctrl=True),
    Key("Curve", "V", "curve.supple_handle_menu", "Adds Supple to the menu of handle types"),
)
_bindings: list[tuple[KeyMap, KeyMapItem]] = []


def does(context: Context, key: str, jobs: Container[str], *keymaps: str) -> bool:
    """Whether the user's keymap gives the key one of these operators."""
    found = context.window_manager.keyconfigs.user.keymaps
    items = (item for name in keymaps for item in found[name].keymap_items)
    return any(item.active and item.type == key and item.idname in jobs for item in items)


def bind() -> None:
    if config := bpy.context.window_manager.keyconfigs.addon:
        for key in KEYS:
            keymap = config.keymaps.new(name=key.keymap)
            item = keymap.keymap_items.new(key.operator, key.type, "PRESS", ctrl=key.ctrl)
            _bindings.append((keymap, item))
            # On macOS, Blender gives its own Ctrl keys a twin with Cmd, but not an extension's.
            if key.ctrl and sys.platform == "darwin":
                twin = keymap.keymap_items.new(key.operator, key.type, "PRESS", oskey=True)
                _bindings.append((keymap, twin))


def unbind() -> None:
    while _bindings:
        keymap, item = _bindings.pop()
        keymap.keymap_items.remove(item)
