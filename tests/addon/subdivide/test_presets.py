"""Lengths that suit the selection, the presets, and the words of messages."""

from pathlib import Path
from types import SimpleNamespace

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts import shapes
from scripts.blender import add_curve, add_mesh, lines_of, select
from scripts.measuring.measures import distances
from scripts.showcase.examples import EXAMPLES, choose_preset, press
from tests.addon.scenes import LINE, LOOP, add_shape, drawn_line, evaluated_points, run, values

SIZE = float(np.linalg.norm(LINE[:, None] - LINE, axis=2).max())


def test_a_length_suits_the_selection_until_it_is_typed(settings):
    small, large = add_curve(LINE / 100), add_curve(LINE)
    large.scale = (100, 100, 100)
    choose_preset("Pipe")
    settings.output = "LIVE"  # The modifier measures in the object's own space.
    for obj, scale in ((small, 0.01), (large, 100)):
        select(obj)
        assert settings.corner_radius == pytest.approx(0.075 * SIZE * scale, rel=1e-5)
        assert settings.spacing == pytest.approx(0.02 * SIZE * scale, rel=1e-5)
    settings.world = False
    assert settings.spacing == pytest.approx(0.02 * SIZE, rel=1e-5)
    settings.corner_radius = 0.25
    select(small)
    assert settings.corner_radius == 0.25
    choose_preset("Default")
    assert (settings.corner_radius, settings.denoise) == (0, 0)


def test_first_lengths_of_a_mesh_and_of_a_live_curve(settings):
    select(add_mesh(LINE * 50))
    settings.use_radius = True
    assert settings.corner_radius == pytest.approx(0.06 * 50 * SIZE)
    link = run(add_curve(LINE * 50), output="LIVE").data.supple_live
    link.use_radius = True
    lengths = link.tolerance, link.spacing, link.corner_radius
    assert lengths == pytest.approx(50 * SIZE * np.array([0.001, 0.02, 0.06]))
    link.use_radius = False
    assert link.corner_radius == 0


def test_the_preset_in_use_and_its_tooltip(settings, module):
    presets = module("subdivide.presets")
    for name in (*EXAMPLES, "Default"):
        choose_preset(name)
        assert presets.preset_in_use(bpy.context).removeprefix("Smooth a ") == name
    settings.depth = 2
    assert presets.preset_in_use(bpy.context) == "Custom"
    paths = list(Path(bpy.utils.preset_paths("supple_curves")[0]).glob("*.py"))
    describe = presets.CURVE_OT_supple_preset.description
    assert len({describe(None, SimpleNamespace(filepath=path)) for path in paths}) == len(paths)


def test_svg_outline_keeps_an_octagon_and_the_diagonal_of_a_four():
    angles = np.arange(8) * np.pi / 4
    octagon = add_curve(np.column_stack([np.cos(angles), np.sin(angles)]), cyclic=True)
    bpy.ops.object.text_add()
    four = bpy.context.object
    four.data.body, four.data.fill_mode = "4", "NONE"
    bpy.ops.object.convert(target="CURVE")
    four.data.splines.remove(four.data.splines[1])
    for obj in (octagon, four):
        before = lines_of(obj)[0].astype(float)
        assert distances(drawn_line(press(obj, "Outline")), before).max() < 1e-5


@pytest.mark.parametrize(
    "options",
    [{"tolerance": 0.05}, {"spacing": 0.05}, {"denoise": 0.5, "spline_type": "BEZIER"}],
    ids=str,
)
def test_a_collapse_is_reported(options, printed):
    wave = np.column_stack([np.arange(30), 3 * np.sin(np.arange(30))])
    run(add_curve(wave / 600), **options)
    assert f"took the shape out of 1 spline. Lower {[*options][0].title()}" in printed()
    run(add_curve(wave), add_curve(LOOP, cyclic=True), add_curve(shapes.SQUARE[:2]), **options)
    assert "Warning" not in printed()


@pytest.mark.parametrize("output", ["REPLACE", "LIVE", "MODIFIER", "HANDLES"])
def test_what_is_grey_has_a_reason_and_never_blocks(settings, output):
    rng = np.random.default_rng(0)
    flags = ("interpolate", "junctions", "heights", "apart", "use_bank", "use_corners", "world")
    choices = {"amount": ["DEPTH", "TOLERANCE", "SPACING"], "spline_type": ["POLY", "BEZIER"]}
    choices |= {"rule": ["STABLE", "ARCS", "FAIR"], "ends": ["KEEP", "TRIM"], "denoise": [0.0, 1.0]}
    for _ in range(100):
        for name, each in (choices | dict.fromkeys(flags, [False, True])).items():
            setattr(settings, name, each[rng.integers(len(each))])
        settings.output = output
        settings.to_output().check(settings.to_options())
        assert all(len(reason.split()) > 3 for reason in settings.idle().values())


def test_scripts_get_argument_names_and_the_operator_both(supple, module):
    obj = add_curve(LINE, name="Through Points")
    with pytest.raises(ValueError, match="the modifier has no interpolate or junctions"):
        supple.subdivide_object(obj, output="modifier", interpolate=True, junctions=True)
    with pytest.raises(RuntimeError, match=r"no Through Points \(interpolate\)"):
        run(obj, output="MODIFIER", interpolate=True)
    obj.data.bevel_depth = 1
    with pytest.raises(ValueError, match="'Through Points'.*Set output to 'live'"):
        supple.subdivide_object(obj, output="modifier")
    wording = module("wording")
    for reader, text in {"function": "Set apart to True", "command": "Add --apart"}.items():
        with wording.read_by(reader):
            assert wording.worded("{Apart:on}, {}", "'{Tube}'") == text + ", '{Tube}'"


@pytest.mark.parametrize("kind", ["bezier_curve", "bezier_circle", "nurbs_circle"])
def test_a_first_click_that_looks_the_same_says_so(kind, printed):
    getattr(bpy.ops.curve, f"primitive_{kind}_add")()
    run(curved="SHAPE")
    assert "Kept the look of 1 spline as a poly curve" in (text := printed())
    assert "set Output to Handles" in text


def test_text_is_to_be_converted(supple):
    bpy.ops.object.text_add()
    with pytest.raises(RuntimeError, match="Convert the text first"):
        run()
    with pytest.raises(TypeError, match="Convert it to a curve first"):
        supple.subdivide_object(bpy.context.object)


def test_exact_shapes_start_on_and_count_only_where_they_can(settings, supple):
    assert not settings.to_options().exact
    settings.rule = "ARCS"
    assert settings.to_options().exact
    for output in ("modifier", "handles"):
        settings.output = output.upper()
        assert "Exact Shapes" in settings.idle()["exact"]
        with pytest.raises(ValueError, match="no exact"):
            supple.subdivide_object(add_curve(LINE), rule="arcs", exact=True, output=output)


def test_a_shape_key_follows_an_exact_shape():
    obj = add_curve(shapes.on_ellipse(shapes.ELLIPSE_ANGLES), cyclic=True)
    add_shape(obj, "Wide", lines_of(obj)[0] * (1, 0, 0))
    run(obj, rule="ARCS", exact=True)
    x, y, _ = values(obj.data.shape_keys.key_blocks[1].data, "co").T
    assert_allclose(np.hypot(x / 4, y), 1, atol=2e-4)


def test_contours_keeps_a_right_angled_border():
    border = np.array([(0, 0), (10, 0), (10, 6), (0, 6)], dtype=float)
    line = lines_of(press(add_curve(border, cyclic=True), "Contours"))[0][:, :2]
    assert distances(line.astype(float), border).max() < 1e-4


def test_the_list_has_every_preset_once(module):
    listed = [name for names in module("subdivide.presets").GROUPS.values() for name in names]
    files = Path(bpy.utils.preset_paths("supple_curves")[-1]).glob("*.py")
    assert sorted(listed) == sorted(path.stem.replace("_", " ") for path in files)


@pytest.mark.parametrize(
    ("preset", "text"),
    [("Default", "Subdivide"), ("Outline", "Clean Up"), ("Pipe", "Add Modifier")],
)
def test_the_button_says_what_it_will_do(module, settings, preset, text):
    choose_preset(preset)
    assert module("subdivide.panel").button_text(settings) == text


@pytest.mark.parametrize("preset", ["Cable", "Pipe", "Rope"])
def test_the_sidebar_sets_the_thickness_of_a_bevel_and_of_a_tube(preset):
    obj = add_curve([(0, 0), (1, 0), (2, 0)])
    obj.data.bevel_depth = 0.1
    obj = press(obj, preset)
    assert obj.supple_thickness == pytest.approx(0.2)
    obj.supple_thickness = 0.5
    assert np.ptp(evaluated_points(obj)[:, 1]) == pytest.approx(0.5)
