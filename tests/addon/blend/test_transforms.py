"""An object is where it is, whether or not Blender shows it."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts.blender import add_curve, add_mesh, lines_of, select, update
from tests.addon.outputs.live.rigs import key
from tests.addon.scenes import HIDINGS, LINE, add_empty, add_shape, add_twin, reopen, run


def scaled(obj):
    obj.scale.x = 3


def by_a_parent(obj):
    obj.parent = add_empty()
    obj.parent.scale.x = 3


def by_a_constraint(obj):
    obj.constraints.new("COPY_SCALE").target = target = add_empty()
    target.scale.x = 3


SCALINGS = [scaled, by_a_parent, by_a_constraint]


@pytest.mark.parametrize("hide", HIDINGS)
@pytest.mark.parametrize("scale", SCALINGS)
def test_a_hidden_live_curve_opens_as_it_was_saved(hide, scale, tmp_path):
    scale(source := add_curve(LINE))
    (before,) = lines_of(run(source, output="LIVE", spacing=0.25, world=True))
    hide(*bpy.data.objects)
    reopen(tmp_path)
    assert_array_equal(lines_of(bpy.data.objects["Curve Smooth"])[0], before)
    assert "probe" not in str(bpy.data.objects.keys())


@pytest.mark.parametrize("hide", HIDINGS)
@pytest.mark.parametrize("scale", SCALINGS)
def test_a_script_finds_a_hidden_object_where_it_is(supple, hide, scale, tmp_path):
    scale(add_curve(LINE))
    hide(*bpy.data.objects)
    reopen(tmp_path)
    obj = supple.subdivide_object(bpy.data.objects["Curve"], spacing=0.25, world=True)
    expected = subdivide(LINE * (3, 1, 1), spacing=0.25)
    assert_allclose(lines_of(obj)[0] * (3, 1, 1), expected, atol=1e-4)


@pytest.mark.parametrize("hide", HIDINGS)
def test_the_command_line_finds_the_junction_of_a_hidden_object(module, hide, tmp_path):
    add_curve(LINE, name="Road")
    lane = add_curve([(0, 0), (0, 1), (1, 3)], name="Lane")
    lane.location = LINE[4]
    hide(lane)
    reopen(tmp_path)
    assert module("cli").main([bpy.data.filepath, "--in-place", "--junctions"]) == 0
    assert (lines_of(bpy.data.objects["Road"])[0] == LINE[4]).all(axis=1).any()


@pytest.mark.parametrize("output", ["replace", "duplicate"])
def test_data_shared_at_another_scale_is_warned_of(output, printed):
    obj = add_curve(LINE)
    (twin := add_twin(obj)).scale.x = 3
    run(obj, twin, output=output.upper(), world=True)
    assert "Shaped 1 object for another object with the same data" in printed()


@pytest.mark.parametrize(("options", "warns"), [({}, False), ({"spacing": 0.5}, True)])
def test_an_even_scale_only_matters_with_a_length(options, warns, printed):
    twin = add_twin(obj := add_curve(LINE))
    twin.scale, twin.rotation_euler = (2, 2, 2), (1, 2, 3)
    run(obj, world=True, **options)
    assert ("Shaped 1 object" in printed()) == warns


def test_live_curves_of_shared_data_each_suit_their_own_scale():
    (twin := add_twin(obj := add_curve(LINE))).scale.x = 3
    run(obj, twin, output="LIVE", spacing=0.25, world=True)
    update()
    for name, scale in (("Curve", (1, 1, 1)), ("Twin", (3, 1, 1))):
        (line,) = lines_of(bpy.data.objects[f"{name} Smooth"])
        assert_allclose(line * scale, subdivide(LINE * scale, spacing=0.25), atol=1e-4)


@pytest.mark.parametrize("keyed", ["itself", "parent"])
@pytest.mark.parametrize(
    "options", [{"spacing": 0.25}, {"tolerance": 0.01}, {"corner_angle": 0.8}], ids=str
)
def test_a_keyed_scale_keeps_the_number_of_points(keyed, options):
    source = add_curve(LINE)
    live = run(source, output="LIVE", world=True, **options)
    if keyed == "parent":
        source.parent = add_empty()
    key(source.parent or source, "scale", 1, start=1.0, rise=0.5)
    lines = []
    for frame in (1, 5, 11, 1):
        bpy.context.scene.frame_set(frame)
        lines += lines_of(live)
    assert len({len(line) for line in lines}) == 1
    assert abs(lines[2] - lines[0]).max() > 0.01


@pytest.mark.parametrize("mode", ["EDIT", "OBJECT"])
def test_a_cable_starts_where_a_shape_key_has_put_its_vertices(mode):
    obj = add_mesh([(0, 0, 0), (4, 0, 0)])
    add_shape(obj, "Lift", (0, 0, 2)).value = 1
    obj.active_shape_key_index = 1
    other = add_mesh([(9, 0, 2)], edges=[])
    obj.data.vertices.foreach_set("select", [True, mode == "EDIT"])
    obj.data.edges[0].select = mode == "EDIT"
    other.data.vertices[0].select = True
    select(*([obj] if mode == "EDIT" else [obj, other]))
    bpy.ops.object.mode_set(mode=mode)
    bpy.ops.curve.supple_cable_add()
    cable = bpy.context.object
    assert_allclose((lines_of(cable)[0] + cable.location)[[0, -1], 2], [2, 2], atol=1e-5)


def test_the_curve_of_a_mesh_moves_as_the_mesh_does():
    mesh = add_mesh(LINE)
    key(mesh, "location", 0)
    mesh.constraints.new("TRACK_TO").target = add_empty()
    curve = run(mesh)
    bpy.context.scene.frame_set(7)
    assert_allclose(np.array(curve.matrix_world), np.array(mesh.matrix_world), atol=1e-5)
