"""Stored groups. Blender 4.2 wrote the files. Never write one again: each format gets its own."""

from pathlib import Path

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from scripts.blender import add_hair, evaluated, lines_of, select
from scripts.measuring import measures
from tests.addon.outputs.modifier.test_group import expected
from tests.addon.scenes import LINE, LOOP, evaluated_points, reopen, run, without_the_extension

FORMATS = {n: str(Path(__file__).parents[2] / "files" / f"nodes-{n}.blend") for n in (1, 2, 3)}


def assert_as_stored(*rules):
    for rule in rules:
        results = lines_of(evaluated(bpy.data.objects[rule]))
        assert_allclose(results[0], subdivide(LINE, 3, 1.5, rule=rule), atol=1e-4)
        assert_allclose(results[1], expected(LOOP, rule, True, 3, 1.5), atol=1e-4)
    offsets = (
        evaluated_points(bpy.data.objects["Cable"]).reshape(-1, 12, 3) - subdivide(LINE)[:, None]
    )
    assert_allclose(np.linalg.norm(offsets, axis=2), 0.05, atol=1e-4)


def test_format_1_evaluates_as_before_and_is_left_as_it_is(tmp_path):
    with without_the_extension():
        bpy.ops.wm.open_mainfile(filepath=FORMATS[1])
        reopen(tmp_path)
        assert_as_stored("stable", "arcs")
    assert run(add_hair([LINE]), output="MODIFIER").modifiers[0].node_group["supple_version"] == 3
    assert bpy.data.objects["stable"].modifiers[0].node_group["supple_version"] == 1
    assert_as_stored("stable", "arcs")


@pytest.mark.parametrize("version", [2, 3])
def test_later_formats_evaluate_the_same_without_the_extension(tmp_path, version):
    with without_the_extension():
        bpy.ops.wm.open_mainfile(filepath=FORMATS[version])
        reopen(tmp_path)
        assert_as_stored("stable", "arcs", "fair")
        pipe = evaluated_points(bpy.data.objects["Pipe"])
        bends = {"rule": "arcs", "corner_angle": 0.5, "corner_radius": 0.2}
        assert len(pipe) == len(subdivide(LINE, spacing=0.1, **bends))
        assert measures.distances(pipe, subdivide(LINE, 6, **bends)).max() < 1e-3
    groups = len(bpy.data.node_groups)
    run(add_hair([LINE]), output="MODIFIER")
    assert (len(bpy.data.node_groups) == groups) == (version == 3)


def test_a_modifier_of_format_2_moves_to_the_new_group():
    bpy.ops.wm.open_mainfile(filepath=FORMATS[2])
    select(pipe := bpy.data.objects["Pipe"])
    before = evaluated_points(pipe)
    bpy.ops.object.supple_modifier_upgrade()
    assert pipe.modifiers[0].node_group["supple_version"] == 3
    assert_allclose(evaluated_points(pipe), before, atol=1e-5)


def test_a_modifier_moves_to_the_new_group_with_its_values_keys_and_drivers(module):
    bpy.ops.wm.open_mainfile(filepath=FORMATS[1])
    obj = bpy.data.objects["arcs"]
    modifier, old = obj.modifiers[0], obj.modifiers[0].node_group
    inputs, nodes = module("nodes.shipped").inputs_of(old), len(old.nodes)

    def path(name):
        key = inputs[name].identifier
        return (
            f".properties.inputs.{key}.value" if hasattr(modifier, "properties") else f'["{key}"]'
        )

    for frame, depth in ((5, 1), (1, 3)):
        module("nodes.inputs").set_input(modifier, "Depth", depth)
        obj.keyframe_insert(modifier.path_from_id() + path("Depth"), frame=frame)
    obj.driver_add(modifier.path_from_id() + path("Tube")).driver.expression = "frame > 8"
    for name in ("arcs", "stable", "Cable"):
        select(bpy.data.objects[name])
        bpy.ops.object.supple_modifier_upgrade()
        assert not bpy.ops.object.supple_modifier_upgrade.poll()
    assert (modifier.node_group["supple_version"], len(old.nodes)) == (3, nodes)
    assert_as_stored("stable", "arcs")
    for frame, sizes in ((5, [19, 48]), (9, [])):
        bpy.context.scene.frame_set(frame)
        assert [len(line) for line in lines_of(evaluated(obj))] == sizes


def test_a_group_with_inputs_of_the_users_own_is_not_left_behind():
    bpy.ops.wm.open_mainfile(filepath=FORMATS[1])
    select(obj := bpy.data.objects["arcs"])
    obj.modifiers[0].node_group.interface.new_socket("Mine", socket_type="NodeSocketFloat")
    with pytest.raises(RuntimeError, match="would be lost"):
        bpy.ops.object.supple_modifier_upgrade()
    assert obj.modifiers[0].node_group["supple_version"] == 1
