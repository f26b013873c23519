"""What a script relies on: presets, logged lines, the console's tip, and a disabled extension."""

import importlib
import sys
from pathlib import Path

import bpy
import numpy as np
import pytest
import tomllib
from numpy.testing import assert_allclose

from scripts.blender import PACKAGE, add_bezier, add_curve, add_hair, lines_of, select, update
from scripts.showcase.examples import EXAMPLES, choose_preset
from tests.addon.scenes import (
    LINE,
    assert_follows,
    assert_refined,
    click,
    nudge,
    reopen,
    run,
    snapshot,
    without_the_extension,
)
from tests.data import ROOT


def scaled_bezier():
    """The button's defaults give another result for it than a script's do."""
    obj = add_curve(LINE)
    add_bezier(obj.data, LINE + 1)
    obj.scale = (1, 3, 1)
    return obj


@pytest.mark.parametrize("name", ["Default", *EXAMPLES])
def test_a_preset_gives_what_the_click_gives(supple, settings, name):
    make = EXAMPLES.get(name, scaled_bezier)
    obj = make()
    choose_preset(name)
    click(obj)
    clicked = snapshot()
    settings.reset()

    bpy.ops.wm.read_homefile(use_empty=True)
    select(obj := make())
    supple.subdivide_object(obj, preset=name)
    assert snapshot() == clicked


def test_a_presets_lengths_suit_the_object_and_not_the_selection(supple):
    large, small = add_curve(LINE * 100), add_curve(LINE)
    select(small)
    supple.subdivide_object(large, preset="round corners")
    supple.subdivide_object(small, preset="Round_Corners")
    assert_allclose(lines_of(large)[0], lines_of(small)[0] * 100, atol=1e-3)


@pytest.mark.parametrize(
    ("preset", "given", "expected"),
    [
        ("Default", {"depth": 2, "rho": 5}, {"depth": 2, "rho": 5}),
        ("Default", {"rule": "Fair"}, {"rule": "fair"}),
        ("Default", {"tolerance": 0.125}, {"tolerance": 0.125}),
        ("Cable", {"output": "replace", "rho": 2.0}, {"rule": "fair"}),
        ("Pipe", {"output": "replace", "corner_angle": None}, {"rule": "arcs", "exact": True}),
    ],
)
def test_an_argument_overrules_the_preset(supple, preset, given, expected):
    obj = supple.subdivide_object(add_curve(LINE), preset=preset, **given)
    assert_refined(obj, LINE, **expected)


def test_the_sidebar_is_left_as_it_was(supple, settings):
    settings.depth, settings.denoise, settings.output = 1, 0.5, "HANDLES"
    before = settings.state()
    assert_refined(supple.subdivide_object(add_curve(LINE), preset="Default"), LINE)
    assert settings.state() == before


def test_a_users_own_preset(supple, settings):
    settings.rule, settings.depth = "FAIR", 2
    bpy.ops.curve.supple_preset_add(name="My Cables")
    settings.reset()
    path = Path(bpy.utils.preset_find("My_Cables", "supple_curves"))
    try:
        obj = supple.subdivide_object(add_curve(LINE), preset="My Cables")
    finally:
        path.unlink()
        path.parent.rmdir()
    assert_refined(obj, LINE, rule="fair", depth=2)


def test_a_bad_preset_or_argument_is_named(supple):
    obj = add_curve(LINE)
    with pytest.raises(ValueError, match="preset must be .*'Pipe'.*not 'Tube'"):
        supple.subdivide_object(obj, preset="Tube")
    with pytest.raises(TypeError, match="preset must be"):
        supple.subdivide_object(obj, preset=3)
    with pytest.raises(ValueError, match="depth must be"):
        supple.subdivide_object(obj, 13, preset="Default")
    with pytest.raises(ValueError, match="the modifier has no denoise"):
        supple.subdivide_object(obj, preset="Pipe", denoise=1.0)


def test_choices_may_have_capitals(supple):
    obj = supple.subdivide_object(
        add_curve(LINE), rule="PAPER", ends="Trim", curved="SHAPE", output="Duplicate"
    )
    assert_refined(obj, LINE, rule="paper", ends="trim")
    assert_allclose(supple.subdivide(LINE, rule="FAIR"), supple.subdivide(LINE, rule="fair"))


@pytest.mark.parametrize("name", ["subdivide_object", "subdivide", "subdivide_many", "to_bezier"])
def test_the_consoles_tip_shows_the_signature(supple, name):
    package = "bl_console_utils" if bpy.app.version < (5, 0) else "_bl_console_utils"
    calltip = importlib.import_module(f"{package}.autocomplete.complete_calltip")
    line = f"{name}("
    tip = calltip.complete(line, len(line), {name: getattr(supple, name)})[2]
    assert "rho=2.0" in tip.splitlines()[0]


def test_the_version_is_the_manifests(supple):
    manifest = tomllib.loads((ROOT / "blender_manifest.toml").read_text(encoding="utf-8"))
    assert supple.__version__ == manifest["version"]


def test_the_tick_of_the_corner_radius_acts_on_an_operators_properties():
    select(add_curve(LINE))
    properties = bpy.context.window_manager.operator_properties_last("curve.supple_subdivide")
    properties.use_radius = True
    assert properties.corner_radius == pytest.approx(0.06 * np.ptp(LINE[:, 0]), rel=0.2)
    properties.use_radius = False
    assert properties.corner_radius == 0
    properties.property_unset("corner_radius")


@pytest.fixture
def disabled():
    """The package as a script imports it under --factory-startup."""
    with without_the_extension():
        yield sys.modules.get(PACKAGE) or importlib.import_module(PACKAGE)


@pytest.mark.parametrize("output", ["replace", "duplicate"])
@pytest.mark.parametrize("preset", [None, "Default"])
def test_the_plain_outputs_work_while_disabled(disabled, output, preset):
    for obj in (add_curve(LINE), add_hair([LINE])):
        assert_refined(disabled.subdivide_object(obj, output=output, preset=preset), LINE)
    assert not hasattr(bpy.types.Curve, "supple_live")


def test_the_modifier_works_while_disabled(disabled):
    assert disabled.subdivide_object(add_curve(LINE), preset="Pipe").modifiers[0].node_group


@pytest.mark.parametrize("output", ["live", "handles"])
def test_what_needs_handlers_names_the_cure(disabled, output):
    with pytest.raises(ValueError, match=f"--addons {PACKAGE}$"):
        disabled.subdivide_object(add_curve(LINE), output=output, rule="fair")


def test_a_live_curve_is_left_alone_while_disabled(supple, tmp_path):
    run(add_curve(LINE), output="LIVE")
    with without_the_extension():
        reopen(tmp_path)
        with pytest.raises(ValueError, match="it is a live curve"):
            supple.subdivide_object(bpy.data.objects["Curve Smooth"])
        copy = supple.subdivide_object(bpy.data.objects["Curve Smooth"], 1, output="duplicate")
    source = bpy.data.objects["Curve"]
    nudge(source)
    update()
    assert_follows(bpy.data.objects["Curve Smooth"], source)
    assert len(lines_of(copy)[0]) == 292
