"""Bank, Keep Heights, joins and Keep Apart, as Blender shows them."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide, subdivide_many
from core.base.vectors import angles_between
from scripts import shapes
from scripts.blender import (
    add_bezier,
    add_curve,
    add_hair,
    add_mesh,
    add_spline,
    handles_of,
    in_3d,
    lines_of,
    update,
)
from scripts.measuring.cameras import fastest_turn, ride, roll
from scripts.measuring.measures import count_crossings
from scripts.measuring.peers import bezier
from scripts.showcase.examples import EXAMPLES, press
from tests.addon.scenes import (
    LINE,
    add_shape,
    drawn_line,
    evaluated_points,
    nudge,
    reopen,
    run,
    values,
)
from tests.core.network.test_apart import OVER, UNDER
from tests.core.refining.test_heights import ROAD

RULES = ["stable", "paper", "arcs", "fair"]
AMOUNTS = [{}, {"tolerance": 0.01}, {"spacing": 0.2}, {"spline_type": "bezier"}]
WINDING = [(0, 0, 0), (4, 1, 1), (6, 4, 2.5), (3, 7, 4), (0, 5, 5), (1, 2, 6.5), (6, 0, 7)]
LEAN = np.radians(20)


def helix(hand):
    angles = np.arange(25) * np.pi / 5
    return np.column_stack([3 * np.cos(angles), hand * 3 * np.sin(angles), 0.4 * angles])


def tilts(obj):
    spline = obj.data.splines[0]
    return values(spline.bezier_points or spline.points, "tilt")


def ribbon(obj):
    """The two sides of a narrow road along it, in the world."""
    profile = add_curve([(-0.1, 0), (0.1, 0)], name="Profile")
    obj.data.bevel_mode, obj.data.bevel_object = "OBJECT", profile
    update()
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    points = np.array([obj.matrix_world @ vertex.co for vertex in shown.to_mesh().vertices])
    return points[::2], points[1::2]


def inward_lean(obj):
    """How far the side nearer to the z axis is below the other, as an angle."""
    a, b = ribbon(obj)
    outward = np.sign(np.hypot(*b.T[:2]) - np.hypot(*a.T[:2]))
    normals = np.cross(np.gradient(a + b, axis=0), b - a)
    across = np.cross(normals, np.gradient(a + b, axis=0))
    return np.arcsin(outward * across[:, 2] / np.linalg.norm(across, axis=1))


@pytest.mark.parametrize("output", ["replace", "live"])
@pytest.mark.parametrize("rule", RULES)
def test_a_camera_keeps_its_horizon(supple, rule, output):
    plain, level = (
        supple.subdivide_object(add_curve(WINDING), rule=rule, output=output, bank=bank)
        for bank in (None, 0)
    )
    assert abs(roll(ride(plain))).max() > 20
    assert abs(roll(ride(level))).max() < 0.5


def test_a_camera_is_upright_on_the_demos_path():
    assert abs(roll(ride(press(EXAMPLES["Camera Path"](), "Camera Path")))).max() < 0.5


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rise", "heights", "most"), [(1, False, 0.75), (0.2, True, 0.85), (1, True, 1.2)]
)
def test_how_fast_a_camera_turns_beside_one_on_automatic_handles(rise, heights, most):
    ratios = []
    for points in (each * (1, 1, rise) for each in shapes.camera_paths(20)):
        bezier = add_curve()
        add_bezier(bezier.data, points).resolution_u, bezier.data.twist_mode = 64, "Z_UP"
        path = press(add_curve(points), "Camera Path")
        path.data.supple_handles.heights = heights
        ours = ride(path)
        assert abs(roll(ours)).max() < 0.5
        ratios.append(fastest_turn(ours) / fastest_turn(ride(bezier)))
        bpy.data.batch_remove([*bpy.data.objects])
    assert np.mean(ratios) <= most


@pytest.mark.parametrize("options", AMOUNTS, ids=str)
@pytest.mark.parametrize("hand", [1, -1], ids=["left", "right"])
@pytest.mark.parametrize("rule", RULES)
def test_a_ribbon_on_a_helix_leans_inward(supple, rule, hand, options):
    obj = supple.subdivide_object(add_curve(helix(hand)), rule=rule, bank=LEAN, **options)
    lean = np.degrees(inward_lean(obj))
    # Under the scheme, an end edge is a parabola, which is a wider bend.
    height, margin = ribbon(obj)[0][:, 2], 0.3 if rule in ("stable", "paper") else -1
    assert_allclose(lean[(height > margin) & (height < height.max() - margin)], 20, atol=2)


@pytest.mark.parametrize("scale", [(1, 1, 1), (2, 0.5, 1), (-1, 1, 1)], ids=str)
def test_in_world_space_a_turned_object_leans_as_seen(supple, scale):
    obj = add_curve()
    obj.rotation_euler, obj.scale = (0.5, 0.2, 1.0), scale
    update()
    own = helix(1) @ np.array(obj.matrix_world.inverted())[:3, :3].T
    add_spline(obj.data, own)
    supple.subdivide_object(obj, rule="fair", bank=LEAN, world=True)
    assert_allclose(np.degrees(inward_lean(obj))[1:-1], 20, atol=1)


@pytest.mark.parametrize("options", [{"depth": 6}, {"tolerance": 0.001}], ids=str)
def test_the_lean_eases_into_a_fillet_and_is_none_on_straights(supple, options):
    obj = add_curve([(0, 0), (10, 0), (10, 10), (20, 10)])
    supple.subdivide_object(obj, rule="arcs", corner_angle=1, corner_radius=1, bank=LEAN, **options)
    points, lean = lines_of(obj)[0], tilts(obj)
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    assert (lean.min(), lean.max()) == pytest.approx((-LEAN, LEAN), abs=0.02)
    assert_allclose(np.interp([0, 4, 14.8, 25, 29], along, lean), 0, atol=0.021)
    assert abs(np.diff(lean) / np.diff(along)).max() < LEAN


def test_wider_bends_lean_less_and_a_loop_closes(supple):
    angles = np.arange(16) * np.pi / 8
    obj = add_curve(np.column_stack([6 * np.cos(angles + 1), 3 * np.sin(angles + 1)]), cyclic=True)
    supple.subdivide_object(obj, rule="fair", bank=LEAN)
    x, lean = abs(lines_of(obj)[0][:, 0]), -tilts(obj)
    assert lean[x > 5.9].max() == pytest.approx(LEAN, abs=1e-3)
    assert 0 < lean[x < 1].min() <= lean[x < 1].max() < LEAN / 3
    assert abs(lean - np.roll(lean, 1)).max() < LEAN / 10


def test_a_straight_and_a_sharp_corner_do_not_lean(supple):
    for points in ([(0, 0, 0), (0.1, 0.7, 0.3), (0.3, 2.1, 0.9)], [(0, 0), (5, 0), (5, 5)]):
        obj = supple.subdivide_object(add_curve(points), corner_angle=1, bank=LEAN)
        assert_allclose(tilts(obj), 0, atol=1e-4)


def test_the_users_tilt_adds_also_in_shape_keys(supple):
    plain, tilted = add_curve(WINDING), add_curve(WINDING)
    tilted.data.splines[0].points.foreach_set("tilt", [0.25] * len(WINDING))
    add_shape(tilted, "Lift", (0, 0, 1))
    run(plain, tilted, bank=LEAN)
    assert_allclose(tilts(tilted), tilts(plain) + 0.25, atol=1e-6)
    assert_allclose(values(tilted.data.shape_keys.key_blocks[1].data, "tilt"), tilts(tilted))


def test_a_live_curve_leans_as_it_is_edited(supple, tmp_path):
    run(add_curve(WINDING), output="LIVE").data.supple_live.use_bank = True
    reopen(tmp_path)
    nudge(bpy.data.objects["Curve"], 2)
    live, (points,) = bpy.data.objects["Curve Smooth"], lines_of(bpy.data.objects["Curve"])
    expected = supple.subdivide_object(add_curve(points), bank=np.radians(15))
    assert live.data.twist_mode == "Z_UP"
    assert_allclose(tilts(live), tilts(expected), atol=1e-6)


def test_edges_lean_and_what_cannot_is_named(supple, printed):
    assert tilts(run(add_mesh(helix(1)), bank=LEAN)).min() == pytest.approx(-LEAN)
    flat = add_curve(LINE)
    flat.data.dimensions = "2D"
    run(flat, add_hair([LINE]), bank=LEAN)
    assert "Left out Bank on 2 objects" in printed()
    for name in ("bank", "heights", "apart", "world"):
        for output in ("modifier",) if name == "heights" else ("modifier", "handles"):
            options = {name: 0.1 if name == "bank" else True, "output": output}
            with pytest.raises(ValueError, match=f"no {name}"):
                supple.subdivide_object(add_curve(LINE), rule="fair", **options)


@pytest.mark.parametrize("rule", RULES)
def test_a_bezier_keeps_its_heights(supple, rule):
    obj = supple.subdivide_object(add_curve(ROAD), rule=rule, heights=True, spline_type="bezier")
    assert len(lines_of(obj)[0]) < 12
    x, _, z = drawn_line(obj).T
    assert -1e-5 < z.min() <= z.max() < 5 + 1e-5
    assert_allclose(z[x < 75], 0, atol=1e-5)
    assert_allclose(z[x > 105], 5, atol=1e-5)


def test_each_shape_key_keeps_its_own_heights():
    obj = add_curve(ROAD * (1, 1, 0))
    add_shape(obj, "Ramp", ROAD * (0, 0, 1))
    ramp = values(run(obj, heights=True).data.shape_keys.key_blocks[1].data, "co")
    assert_allclose(ramp, subdivide(ROAD, heights=True), atol=1e-4)


@pytest.mark.parametrize("spline_type", ["POLY", "BEZIER"])
def test_two_objects_run_through_where_they_meet(spline_type):
    west, east = add_curve([(0, 0), (4, 0), (6, 2)]), add_curve([(0, 0), (1.5, -0.5), (2, -2)])
    east.location, east.rotation_euler.z, east.scale = (6, 2, 0), np.pi / 2, (2, 2, 2)
    add_shape(east, "Lift", (0, 0, 1))
    run(west, east, junctions=True, rule="FAIR", depth=7, spline_type=spline_type)
    back, ahead = lines_of(west)[0][-2], lines_of(east)[0][1]
    if spline_type == "BEZIER":
        back, ahead = (
            handles_of(west.data.splines[0])[0, -1],
            handles_of(east.data.splines[0])[1, 0],
        )
    ahead = np.array(east.matrix_world)[:3, :3] @ ahead
    assert angles_between(np.array([(6, 2, 0) - back]), ahead[None]) < np.radians(1)


@pytest.mark.parametrize("options", AMOUNTS, ids=str)
@pytest.mark.parametrize("standing", [False, True], ids=["lying", "standing"])
def test_the_selected_objects_stay_apart(options, standing):
    under, over = add_curve(UNDER), add_curve(in_3d(OVER) - (5, 5, 0))
    over.location = (5, 0, 5) if standing else (5, 5, 0)
    under.rotation_euler.x = over.rotation_euler.x = standing * np.pi / 2
    upper = {name: v.upper() if isinstance(v, str) else v for name, v in options.items()}
    run(under, over, apart=True, **upper)
    assert count_crossings([drawn_line(under), drawn_line(over) + (5, 5, 0)]) == 0
    if not options:
        expected = subdivide_many([in_3d(UNDER), in_3d(OVER)], apart=True)[0]
        assert_allclose(lines_of(under)[0], expected, atol=1e-5)


@pytest.mark.parametrize("rule", RULES)
def test_nested_beziers_stay_apart(supple, rule):
    for seed in range(4):
        obj = add_curve(*shapes.contours(seed, 3, 0.04), cyclic=True)
        supple.subdivide_object(obj, rule=rule, apart=True, spline_type="bezier", tolerance=0.05)
        handles = (handles_of(spline) for spline in obj.data.splines)
        rings = [
            bezier(knots, *pair, 4) for knots, pair in zip(lines_of(obj), handles, strict=True)
        ]
        assert count_crossings(rings, cyclic=True) == 0


@pytest.mark.parametrize("apart", [False, True])
def test_a_filled_letter_warns_or_stays_whole(apart, printed):
    bpy.ops.object.text_add(rotation=(np.pi / 2, 0, 0))
    obj = bpy.context.object
    obj.data.body = "H"
    bpy.ops.object.convert(target="CURVE")
    run(apart=apart, world=True)
    assert (count_crossings(lines_of(obj), cyclic=True) == 0) == apart
    assert ("now crosses itself. Turn on Keep Apart" in printed()) != apart


def test_the_manuals_steps_lay_a_road_on_a_terrain():
    def height(points):
        return 3 * np.sin(points[:, 0] / 7) * np.cos(points[:, 1] / 9)

    bpy.ops.mesh.primitive_grid_add(size=120, x_subdivisions=120, y_subdivisions=120)
    terrain, plan = bpy.context.object, np.array([(-50, -20), (-20, 10), (10, -10), (50, 20.0)])
    for vertex in terrain.data.vertices:
        vertex.co.z = height(np.array([vertex.co]))[0]
    road = press(
        add_curve(np.column_stack([plan, height(plan)])),
        "Road Network",
        tolerance=None,
        spacing=1.0,
        bank=0.0,
    )
    road.data.bevel_mode, road.data.bevel_object = "OBJECT", add_curve([(-2, 0), (0, 0), (2, 0)])
    wrap = road.modifiers.new("Shrinkwrap", "SHRINKWRAP")
    wrap.target, wrap.wrap_method, wrap.offset, wrap.wrap_mode = (
        terrain,
        "PROJECT",
        0.1,
        "ABOVE_SURFACE",
    )
    wrap.use_project_z = wrap.use_negative_direction = True
    wrap.use_apply_on_spline = False
    points = evaluated_points(road)
    assert_allclose(points[:, 2] - height(points), 0.1, atol=0.04)
    rungs = points.reshape(-1, 3, 3)
    assert_allclose(np.linalg.norm(rungs[:, 0, :2] - rungs[:, 2, :2], axis=1), 4, rtol=0.02)
