"""Blender's presets for the sidebar: ours from addon/presets/, and the user's own."""

import ast
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy
from bl_operators.presets import AddPresetBase
from bl_ui.utils import PresetPanel
from bpy.props import StringProperty
from bpy.types import Context, Operator, OperatorProperties, Panel

from ...core.internal import Refusal
from ..report import Outcome
from ..wording import one_of
from .settings import STORED, tool_settings

_HOME = str(Path(__file__).parents[1])
_SUBDIR = "supple_curves"
_OWN_FOLDER = Path(_HOME, "presets", _SUBDIR)

#: Our presets under their headings. Each is the name of its file, with spaces.
GROUPS = {
    "": ("Default",),
    "Through Your Points": ("Cable", "Camera Path", "Profile", "Pipe", "Round Corners"),
    "Imported Lines": ("Outline", "GPS Track", "Drawn Stroke", "Road Network", "Contours"),
    "Rigs": ("Rope", "Hair"),
}
# These say that they smooth a curve of yours, where the buttons of like names make something new.
_LABELS = {"Cable": "Smooth a Cable", "Camera Path": "Smooth a Camera Path"}

#: The presets that have been used, by the settings that they led to.
_names: dict[tuple[object, ...], str] = {}


def find_preset(name: str) -> Path:
    """The file of one of our presets or the user's, by its name or its label, in any case."""
    if not isinstance(name, str):
        raise TypeError(f"preset must be None or a preset's name, not {name!r}")
    folders = [_OWN_FOLDER, *map(Path, bpy.utils.preset_paths(_SUBDIR))]
    files = {
        bpy.path.display_name(path.name, title_case=False): path
        for folder in folders
        for path in sorted(folder.glob("*.py"))
    }
    wanted = AddPresetBase.as_filename(name).lower()
    for known, path in files.items():
        spellings = (known, _LABELS.get(known, known))
        if wanted in (AddPresetBase.as_filename(each).lower() for each in spellings):
            return path
    raise Refusal(f"preset must be {one_of(list(map(repr, files)))}, not {name!r}")


def preset_in_use(context: Context) -> str:
    settings = tool_settings(context)
    defaults = settings.bl_rna.properties
    if settings.state() == tuple(defaults[name].default for name in STORED):
        return "Default"
    name = _names.get(settings.state(), "Custom")
    return _LABELS.get(name, name)


class CURVE_OT_supple_preset(Operator):
    """Blender's own operator has one tooltip for all presets"""

    bl_idname = "curve.supple_preset"
    bl_label = "Use Preset"
    bl_options = {"INTERNAL"}

    filepath: StringProperty(options={"HIDDEN", "SKIP_SAVE"})

    @classmethod
    def description(cls, _context: Context, properties: OperatorProperties) -> str:
        with suppress(OSError, SyntaxError, ValueError):
            if text := ast.get_docstring(ast.parse(Path(properties.filepath).read_bytes())):
                return text
        return "Settings that you have saved"

    def execute(self, _context: Context) -> Outcome:
        menu = VIEW3D_PT_supple_presets.__name__
        bpy.ops.script.execute_preset(filepath=self.filepath, menu_idname=menu)
        return {"FINISHED"}


class VIEW3D_PT_supple_presets(PresetPanel, Panel):
    bl_label = "Supple Curves Presets"
    bl_description = "Settings for a job. Their lengths suit the selected curves"
    preset_subdir = _SUBDIR
    preset_operator = CURVE_OT_supple_preset.bl_idname
    preset_add_operator = "curve.supple_preset_add"

    def draw(self: Any, _context: Context) -> None:
        layout = self.layout
        layout.emboss, layout.operator_context = "PULLDOWN_MENU", "EXEC_DEFAULT"
        column = layout.column(align=True)
        for heading, names in GROUPS.items():
            if heading:
                title = column.row()
                title.active = False
                title.label(text=heading)
            for name in names:
                entry = column.operator(self.preset_operator, text=_LABELS.get(name, name))
                entry.filepath = str(_OWN_FOLDER / f"{name.replace(' ', '_')}.py")
        # The user's own presets, and the field that saves one. It needs some folder to look in.
        saved = [each for each in bpy.utils.preset_paths(_SUBDIR) if Path(each) != _OWN_FOLDER]
        self.path_menu(
            saved or [str(_OWN_FOLDER)],
            self.preset_operator,
            filter_ext=lambda extension: bool(saved) and extension == ".py",
            display_name=lambda name: bpy.path.display_name(name, title_case=False),
            add_operator=self.preset_add_operator,
        )

    @staticmethod
    def reset_cb(context: Context, _filepath: str) -> None:
        """A preset that the user saved with an older version does not name the newer options."""
        tool_settings(context).reset()

    @staticmethod
    def post_cb(context: Context, _filepath: str) -> None:
        _names[tool_settings(context).state()] = VIEW3D_PT_supple_presets.bl_label
        for area in context.screen.areas if context.screen else ():
            area.tag_redraw()


class CURVE_OT_supple_preset_add(AddPresetBase, Operator):
    """Add or remove a preset of the sidebar's settings"""

    bl_idname = "curve.supple_preset_add"
    bl_label = "Add Supple Curves Preset"
    preset_menu = VIEW3D_PT_supple_presets.__name__
    preset_subdir = _SUBDIR
    preset_defines = ["settings = bpy.context.window_manager.supple_curves"]
    preset_values = [f"settings.{name}" for name in STORED]

    def post_cb(self: Any, context: Context, filepath: str) -> None:
        if not (self.remove_name or self.remove_active):
            VIEW3D_PT_supple_presets.post_cb(context, filepath)


classes = (CURVE_OT_supple_preset, VIEW3D_PT_supple_presets, CURVE_OT_supple_preset_add)


def register() -> None:
    bpy.utils.register_preset_path(_HOME)


def unregister() -> None:
    bpy.utils.unregister_preset_path(_HOME)
