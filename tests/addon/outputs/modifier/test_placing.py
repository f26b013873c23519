"""Where the modifier goes in a stack, and what limits its fillets."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from core import subdivide
from scripts import shapes
from scripts.blender import add_curve, add_hair, add_mesh, evaluated, in_3d, lines_of
from scripts.measuring.measures import distances
from scripts.showcase.examples import press
from tests.addon.scenes import add_hook, evaluated_points, run
from tests.core.outline.test_fillets import box_with_spare_points

VASE = in_3d(shapes.VASE) / 100


@pytest.mark.parametrize("make", [add_mesh, add_curve])
def test_it_goes_before_a_screw(make):
    obj = make(VASE)
    for kind in ("SIMPLE_DEFORM", "SCREW", "SOLIDIFY"):
        obj.modifiers.new(kind, kind)
    before = len(evaluated_points(obj))
    run(obj, output="MODIFIER")
    assert [each.type for each in obj.modifiers] == ["SIMPLE_DEFORM", "NODES", "SCREW", "SOLIDIFY"]
    assert len(evaluated_points(obj)) == before // len(VASE) * len(subdivide(VASE))


def test_it_goes_before_a_skin_or_says_that_it_cannot():
    obj = add_mesh(VASE)
    obj.modifiers.new("Skin", "SKIN")
    before = len(evaluated(obj).data.polygons)
    if "skin_modifier_radius" in obj.data.attributes:
        run(obj, output="MODIFIER")
        assert len(evaluated(obj).data.polygons) > before > 0
    else:
        with pytest.raises(RuntimeError, match="lose the radii of its Skin modifier"):
            run(obj, output="MODIFIER")
        assert len(obj.modifiers) == 1


@pytest.mark.parametrize("angle", [0, 0.5])
@pytest.mark.parametrize("start", [0, 5, 9, 13])
@pytest.mark.parametrize("radius", [3, 3.5, 50])
def test_spare_points_do_not_limit_a_fillet(radius, start, angle):
    obj = add_curve(np.roll(box_with_spare_points(), -start, axis=0), cyclic=True)
    run(obj, output="MODIFIER", corner_angle=angle, corner_radius=radius)
    result, radius = evaluated_points(obj)[:, :2], min(radius, 6)
    core = result.clip(radius, (30 - radius, 12 - radius))
    assert_allclose(np.linalg.norm(result - core, axis=1), radius, atol=1e-3)


@pytest.mark.parametrize("output", ["REPLACE", "MODIFIER"])
@pytest.mark.parametrize("is_even", [False, True])
def test_a_point_with_a_radius_of_its_own_is_not_spare(output, is_even):
    obj = add_hair([in_3d([(0, 0), (8, 0), (9, 0), (10, 0), (10, 10)])])
    radius = obj.data.attributes.get("radius") or obj.data.attributes.new(
        "radius", "FLOAT", "POINT"
    )
    radius.data.foreach_set("value", [1, 9, 10 if is_even else 20, 11, 11])
    run(obj, output=output, corner_angle=0.5, corner_radius=3)
    cut_off = distances(np.array([(10.0, 0, 0)]), lines_of(evaluated(obj))[0])[0]
    assert cut_off / (2**0.5 - 1) == pytest.approx(3 if is_even else 1, abs=0.01)


def test_a_hooked_point_is_not_spare():
    obj = add_curve([(0, 0), (9, 0), (10, 0), (10, 10)])
    add_hook(obj, [1])
    run(obj, corner_angle=0.5, corner_radius=3)
    assert np.isclose(lines_of(obj)[0], (9, 0, 0)).all(axis=1).any()


@pytest.mark.parametrize("rise", [0, 0.01, 0.2, 1.4, 10])
def test_a_pipes_straights_stay_straight_at_any_bend(rise):
    points = np.array([(0, 0, 0), (10, 0, 0), (20, rise, 0)])
    line = evaluated_points(press(add_curve(points), "Pipe", tube=False))
    legs = line[abs(line[:, 0] - 10) > 1]
    assert distances(legs, np.vstack([points, points[::-1]])).max() < 1e-4
