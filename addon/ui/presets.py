"""Blender's presets for the sidebar: ours from addon/presets/, and the user's own."""

from pathlib import Path

import bpy
from bl_operators.presets import AddPresetBase
from bl_ui.utils import PresetPanel
from bpy.types import Operator, Panel

from ..properties import TOOL_PROPERTIES

_HOME = str(Path(__file__).parents[1])
_SUBDIR = "supple_curves"


class VIEW3D_PT_supple_presets(PresetPanel, Panel):
    bl_label = "Supple Curves Presets"
    preset_subdir = _SUBDIR
    preset_operator = "script.execute_preset"
    preset_add_operator = "curve.supple_preset_add"


class CURVE_OT_supple_preset_add(AddPresetBase, Operator):
    """Add or remove a preset of the sidebar's settings"""

    bl_idname = "curve.supple_preset_add"
    bl_label = "Add Supple Curves Preset"
    preset_menu = VIEW3D_PT_supple_presets.__name__
    preset_subdir = _SUBDIR
    preset_defines = ["settings = bpy.context.window_manager.supple_curves"]
    preset_values = [f"settings.{name}" for name in TOOL_PROPERTIES]


classes = (VIEW3D_PT_supple_presets, CURVE_OT_supple_preset_add)


def register() -> None:
    bpy.utils.register_preset_path(_HOME)


def unregister() -> None:
    bpy.utils.unregister_preset_path(_HOME)
