"""The code in the docs, the presets and the demo's examples."""

import doctest
import re
from pathlib import Path

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import evaluated, lines_of, select, update
from scripts.measuring.measures import distances
from scripts.showcase import scenes
from scripts.showcase.examples import EXAMPLES, press
from tests import examples
from tests.addon.scenes import evaluated_points, nudge, reopen, snapshot


@pytest.mark.parametrize("code", examples.IN_BLENDER, ids=range(len(examples.IN_BLENDER)))
def test_example(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(examples.MAKE_INPUT)
    exec(code, {"C": bpy.context})
    assert len(lines_of(bpy.context.object)[0]) > 30


def all_points():
    objects = [obj for obj in bpy.data.objects if obj.type in ("CURVE", "CURVES")]
    shown = [evaluated(obj) if obj.type == "CURVES" else obj for obj in objects]
    return np.concatenate([line for obj in shown for line in lines_of(obj)])


def lengths_in(code):
    found = re.findall(
        r'(denoise|tolerance|spacing|corner_radius|max_distance)(?:=|": )([\d.]+)', code
    )
    return {name: float(value) for name, value in found}


def outcome():
    """The new line in the world, as Blender draws it, and its number of points."""
    obj = bpy.context.object
    count = sum(map(len, lines_of(evaluated(obj) if obj.type == "CURVES" else obj)))
    if obj.type == "CURVES":
        return np.concatenate(lines_of(evaluated(obj))), count
    obj.data.dimensions, obj.data.bevel_depth, obj.data.extrude = "3D", 0, 0
    return evaluated_points(obj) * obj.scale, count


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_recipe_does_what_its_preset_does(name):
    """Its lengths are round numbers near those that the preset finds. Examples are 4 wide."""
    select(EXAMPLES[name]())
    before = snapshot()
    exec(examples.RECIPES[name], {})
    assert snapshot() != before
    points, (by_code, count) = all_points(), outcome()
    bpy.ops.wm.read_homefile(use_empty=True)
    press(EXAMPLES[name](), name)
    by_preset, preset_count = outcome()
    assert count == pytest.approx(preset_count, rel=0.15)
    assert max(distances(by_code, by_preset).max(), distances(by_preset, by_code).max()) < 0.02

    # Apart from those lengths, the two are the same.
    if lengths := lengths_in(examples.RECIPES[name]):
        bpy.ops.wm.read_homefile(use_empty=True)
        press(EXAMPLES[name](), name, world=False, **lengths)
    assert_allclose(all_points(), points, rtol=1e-5, atol=1e-6)


def test_every_preset_has_a_recipe():
    (folder,) = bpy.utils.preset_paths("supple_curves")
    shipped = {path.stem.replace("_", " ") for path in Path(folder).glob("*.py")}
    assert shipped - {"Default"} == EXAMPLES.keys() == examples.RECIPES.keys()


def test_a_users_own_preset():
    settings = bpy.context.window_manager.supple_curves
    settings.rule, settings.denoise = "ARCS", 2
    bpy.ops.curve.supple_preset_add(name="Mine")
    mine = Path(bpy.utils.preset_find("Mine", "supple_curves"))
    default = bpy.utils.preset_find("Default", "supple_curves")
    for path, expected in ((default, ("STABLE", 0, "SHAPE")), (mine, ("ARCS", 2, "SHAPE"))):
        bpy.ops.script.execute_preset(filepath=str(path), menu_idname="VIEW3D_PT_supple_presets")
        assert (settings.rule, settings.denoise, settings.curved) == expected
    mine.unlink()
    mine.parent.rmdir()


def test_the_demos_examples_can_be_dragged(tmp_path, problem):
    scenes.gallery()
    reopen(tmp_path)
    assert {obj.data.body for obj in bpy.data.objects if obj.type == "FONT"} > EXAMPLES.keys()
    assert bpy.data.objects["Cable"].data.supple_handles.version
    assert bpy.context.scene.camera.constraints["Supple Path"].target.name == "Path"
    for name in ("Pipe", "Rope", "Plugged Cable"):
        assert bpy.data.objects[name].modifiers[-1].type == "NODES"
    for name in ("Track", "Roads"):
        smooth = bpy.data.objects[f"{name} Smooth"]
        update()
        before = np.concatenate(lines_of(smooth))
        nudge(bpy.data.objects[name], 1)
        update()
        assert not np.array_equal(np.concatenate(lines_of(smooth)), before)
        assert not problem(smooth)


def test_the_example_in_the_docstring(module):
    results = doctest.testmod(module("api"))
    assert (results.failed, results.attempted > 2) == (0, True)
