"""World Space."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts.blender import (
    add_bezier,
    add_curve,
    add_hair,
    add_mesh,
    in_3d,
    lines_of,
    select,
    update,
)
from scripts.measuring.measures import distances
from tests.addon.scenes import LINE, add_empty, add_shape, drawn_line, reopen, run, snapshot, values
from tests.core.refining.test_heights import ROAD

OPTIONS = [
    *({}, {"rule": "fair"}, {"spacing": 0.3}, {"denoise": 2.0}, {"heights": True}),
    {"corner_angle": 1.0, "corner_radius": 0.3},
]


def stretched(obj):
    obj.location, obj.rotation_euler, obj.scale = (3, -2, 1), (0.3, 0.1, 1), (4, 1, 1)
    return obj


def in_world(obj, points):
    update()
    matrix = np.array(obj.matrix_world)
    return points @ matrix[:3, :3].T + matrix[:3, 3]


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("kind", ["curve", "live", "hair", "mesh"])
def test_the_result_is_that_of_the_points_as_seen(supple, kind, options):
    add = {"hair": lambda line: add_hair([line]), "mesh": add_mesh}.get(kind, add_curve)
    output = "live" if kind == "live" else "replace"
    obj = supple.subdivide_object(stretched(add(LINE)), world=True, output=output, **options)
    (line,) = lines_of(obj)
    assert_allclose(in_world(obj, line), subdivide(in_world(obj, LINE), **options), atol=1e-4)
    assert_array_equal(line[[0, -1]], LINE[[0, -1]])


def test_a_bend_has_its_radius():
    obj = add_curve([(0, 0), (1, 0), (1, 4)])
    obj.scale.x = 4
    run(obj, corner_angle=1, corner_radius=0.3, tolerance=0.001, world=True)
    assert_allclose(np.ptp(in_world(obj, lines_of(obj)[0])[1:-1], axis=0), (0.3, 0.3, 0), atol=1e-5)


def test_a_border_with_an_unscaled_object_stays_one_line():
    plain, wide = add_curve(LINE), add_curve(LINE / (4, 1, 1))
    wide.scale.x = 4
    run(plain, wide, junctions=True, world=True)
    assert_allclose(in_world(wide, lines_of(wide)[0]), lines_of(plain)[0], atol=1e-5)


def test_up_is_the_worlds():
    obj = add_curve(ROAD[:, [0, 2, 1]] * (1, 1, -1))
    obj.rotation_euler.x = np.pi / 2
    run(obj, heights=True, world=True)
    assert_allclose(in_world(obj, lines_of(obj)[0]), subdivide(ROAD, heights=True), atol=1e-4)


def test_beziers_and_shape_keys_come_back_into_the_objects_space():
    obj = stretched(add_curve())
    add_bezier(obj.data, LINE)
    before = drawn_line(obj)
    add_shape(obj, "Lift", (0, 0, 0))
    run(obj, curved="SHAPE", spline_type="BEZIER", world=True)
    assert distances(drawn_line(obj), before).max() < 1e-3
    assert_allclose(values(obj.data.shape_keys.key_blocks[1].data, "co"), lines_of(obj)[0])


def test_a_live_curve_follows_its_scale_but_is_not_written_for_a_move(tmp_path, problem):
    run(add_curve(LINE), output="LIVE", spacing=0.25, world=True)
    reopen(tmp_path)
    source, live = bpy.data.objects["Curve"], bpy.data.objects["Curve Smooth"]
    source.parent = add_empty()
    source.parent.scale.x = 3
    expected = subdivide(in_world(source, LINE), spacing=0.25)
    assert_allclose(in_world(live, lines_of(live)[0]), expected, atol=1e-4)
    digest = live.data.supple_live.digest
    source.parent.location.x, source.parent.rotation_euler.y = 5, 0.7
    update()
    assert (live.data.supple_live.digest, problem(live)) == (digest, "")


def test_a_scale_of_zero_is_refused(supple):
    flat = add_curve(in_3d(LINE), name="Flat")
    flat.scale.z = 0
    select(add_curve(LINE), flat)
    before = snapshot()
    with pytest.raises(RuntimeError, match="'Flat': its scale is zero.*turn off World Space"):
        run(world=True)
    assert snapshot() == before
    with pytest.raises(ValueError, match="set world to False"):
        supple.subdivide_object(flat, world=True)


def test_only_the_sidebar_starts_with_it():
    assert bpy.context.window_manager.supple_curves.bl_rna.properties["world"].default
    assert_allclose(lines_of(run(stretched(add_curve(LINE))))[0], subdivide(LINE), atol=1e-5)
