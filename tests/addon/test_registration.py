"""The zip is valid, and the extension comes and goes without a trace."""

import subprocess
import sys
import zipfile
from pathlib import Path

import addon_utils
import bpy

from scripts.blender import PACKAGE, add_curve
from tests.addon.scenes import LINE, assert_refined, run
from tests.data import ROOT

MENUS = ("VIEW3D_MT_", "OBJECT_MT_", "NODE_MT_")


def blender_ext(*arguments):
    scripts = Path(bpy.utils.system_resource("SCRIPTS"))
    tool = scripts / "addons_core" / "bl_pkg" / "cli" / "blender_ext.py"
    subprocess.run([sys.executable, tool, *arguments], check=True)


def test_blenders_validator_accepts_the_zip_and_its_builder_packs_the_same(zip_file, tmp_path):
    blender_ext("validate", zip_file)
    blender_ext("build", "--source-dir", ROOT, "--output-filepath", tmp_path / "own.zip")
    with zipfile.ZipFile(zip_file) as ours, zipfile.ZipFile(tmp_path / "own.zip") as blenders:
        assert set(ours.namelist()) == {n for n in blenders.namelist() if not n.endswith("/")}


def traces():
    events = [event for event in bpy.app.handlers if isinstance(event, list)]
    menus = [getattr(bpy.types, name) for name in dir(bpy.types) if name.startswith(MENUS)]
    functions = [*sum(events, []), *(f for m in menus for f in getattr(m.draw, "_draw_funcs", ()))]
    owners = (bpy.types, bpy.ops.curve, bpy.types.Curve, bpy.types.Object, bpy.types.WindowManager)
    return [
        *(function.__name__ for function in functions if function.__module__.startswith(PACKAGE)),
        *bpy.utils.preset_paths("supple_curves"),
        *(name for owner in owners for name in dir(owner) if "supple" in name),
    ]


def test_disabling_and_enabling_again_is_clean(printed):
    enabled = traces()
    assert "_on_update" in enabled
    for _ in range(2):
        addon_utils.disable(PACKAGE)
        assert traces() == []
        addon_utils.enable(PACKAGE)
        assert traces() == enabled
    assert printed() == ""
    assert_refined(run(add_curve(LINE)), LINE)


def test_no_policy_warning():
    addon_utils._extensions_warnings_get._is_first = True
    assert PACKAGE not in addon_utils._extensions_warnings_get()


def test_every_operator_and_option_has_a_tooltip():
    for kind in (bpy.ops.curve, bpy.ops.object, bpy.ops.node):
        for name in (name for name in dir(kind) if name.startswith("supple_")):
            operator = getattr(kind, name).get_rna_type()
            shown = [item for item in operator.properties if not item.is_hidden]
            assert all(item.description for item in (operator, *shown))
