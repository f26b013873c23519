"""Lay Down keeps what the user has: a tube, a radius, a length, and a cable that is at rest."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from core.base.vectors import evenly
from scripts.blender import add_box, add_curve, add_resampling, lines_of
from scripts.measuring import furnished
from scripts.showcase.examples import thicken
from tests.addon.cable.test_laid import ARCH, RADIUS, add_laid, centre, floor, lay, length
from tests.addon.scenes import add_hook, evaluated_points, run
from tests.patterns import distance


def add_own_tube(obj, radius):
    add_resampling(obj)
    tree = obj.modifiers[-1].node_group
    last = next(link for link in tree.links if link.to_node.type == "GROUP_OUTPUT")
    curves, output = last.from_socket, last.to_socket
    sweep = tree.nodes.new("GeometryNodeCurveToMesh")
    circle = tree.nodes.new("GeometryNodeCurvePrimitiveCircle")
    circle.inputs["Radius"].default_value = radius
    tree.links.new(curves, sweep.inputs[0])
    tree.links.new(circle.outputs[0], sweep.inputs[1])
    tree.links.new(sweep.outputs[0], output)


@pytest.mark.parametrize("scale", [1, 10])
def test_a_tube_of_the_users_own_nodes_stays_and_lies_at_its_radius(scale):
    floor()
    obj = add_curve(ARCH / scale)
    obj.scale = (scale,) * 3
    add_own_tube(obj, 0.012 / scale)
    tube = scale * evaluated_points(lay(obj))
    assert not obj.data.bevel_depth
    middle = tube[abs(tube[:, 0]) < 0.3, 2]
    assert_allclose([middle.min(), middle.max()], [0, 0.024], atol=0.003)


def test_a_source_lies_at_the_radius_of_its_live_copy():
    floor()
    smooth = run(
        source := thicken(add_curve(ARCH), 0.015), output="LIVE", rule="FAIR", curved="SHAPE"
    )
    lay(source)
    tube = evaluated_points(smooth)
    assert not source.data.bevel_depth
    assert abs(tube[abs(tube[:, 0]) < 0.5, 2].min()) < 0.004


@pytest.mark.parametrize("surface", ["none", "bevel", "nodes"])
def test_splines_without_a_length_are_left_alone(surface):
    floor()
    obj = add_curve(ARCH, [(0, 2, 1)], [(1, 2, 1)] * 3)
    if surface == "bevel":
        thicken(obj, RADIUS)
    elif surface == "nodes":
        add_own_tube(obj, RADIUS)
    laid, point, doubled = lines_of(lay(obj))
    assert (laid[:, 2].max() < 0.05, len(point), len(doubled)) == (True, 1, 3)


@pytest.mark.parametrize("surface", ["bevel", "tube"])
def test_each_spline_lies_at_its_own_radius(surface):
    floor()
    obj = thicken(add_curve(ARCH, ARCH + (0, 2, 0)), 0.005)
    for point in obj.data.splines[1].points:
        point.radius = 4
    if surface == "tube":
        run(obj, output="MODIFIER", tube=True, rule="FAIR")
    tube = evaluated_points(lay(obj))
    tube = tube[abs(tube[:, 0]) < 0.4]
    assert_allclose([tube[tube[:, 1] < 1, 2].min(), tube[tube[:, 1] > 1, 2].min()], 0, atol=0.004)


def two_boxes(height=0.1):
    floor()
    return [add_box("Box", (x, 0, height), 0.2) for x in (-1, 1)]


@pytest.mark.parametrize("height", [0.1, 1.5])
def test_a_taut_cable_is_not_lengthened_again(height, printed):
    before = centre(cable := add_laid(*two_boxes(height), slack=0))
    printed()
    for _ in range(3):
        lay(cable)
    assert "Lengthened" not in printed()
    assert_allclose(centre(cable), before, atol=1e-5)


def test_what_is_not_pulled_stays():
    floor()
    x = np.linspace(-2, 2, 25)
    obj = thicken(add_curve(np.column_stack([x, 0.3 * np.sin(4 * x), 0 * x + RADIUS])), 0.005)
    hook = add_hook(obj, [24])
    before = centre(lay(obj))
    hook.object.location.x += 0.15
    after = centre(lay(obj))
    assert after[-1, 0] == pytest.approx(2.15, abs=1e-4)
    assert distance(after[after[:, 0] < 0], before) < 0.01


@pytest.mark.parametrize("above", [0, 0.04])
def test_a_soft_cord_lies_on_the_treads_of_stairs(above, printed):
    for step in range(8):
        add_box("Step", (0.28 * step + 2, 0, 0.17 * step - 0.085), (4, 1, 0.17))
    profile = [(0.28 * (step + end), 0, 0.17 * step) for step in range(8) for end in (0, 1)]
    drawn = np.array(profile)
    drawn[1:-1] += (-above, 0, above)
    line = evenly(centre(lay(thicken(add_curve(drawn), 0.004), stiffness=0)), 2000)
    assert "Warning" not in printed()
    for step in range(1, 7):
        middle = line[abs(line[:, 0] - 0.28 * (step + 0.4)) < 0.05]
        assert_allclose(middle[:, 2], 0.17 * step + 0.004, atol=0.004)


@pytest.mark.parametrize("wanted", [1.95, 2.2, 4])
def test_a_cable_gets_the_length_that_is_asked_for(wanted, printed):
    cable = add_laid(*two_boxes(), slack=0.5)
    assert length(lay(cable, length=wanted)) == pytest.approx(wanted, rel=0.01)
    assert f"It is {length(cable):.3g}" in printed()


def test_a_length_that_the_way_does_not_allow_is_reported(printed):
    assert length(lay(add_laid(*two_boxes()), length=1)) == pytest.approx(1.8, rel=0.03)
    assert "Lengthened" in printed()


@pytest.mark.parametrize("kind", furnished.KINDS)
def test_with_a_device_selected_its_cables_are_laid_again(kind):
    left, right = two_boxes()
    device = furnished.as_device(right, kind)
    far = add_box("Far", (0, 2, 0.1), 0.2)
    cables = [add_laid(left, device), add_laid(far, device), add_laid(left, far)]
    before = [lines_of(each)[0] for each in cables]
    device.location.z += 0.5
    lay(device)
    assert bpy.context.selected_objects == [device]
    changed = [not np.array_equal(lines_of(a)[0], b) for a, b in zip(cables, before, strict=True)]
    assert changed == [True, True, False]


def test_a_coil_that_cuts_into_itself_is_a_warning(printed):
    floor()
    turns = np.linspace(0, 14, 60)
    coil = np.column_stack([0.3 * np.cos(turns) + 0.02 * turns, 0.3 * np.sin(turns), 0.01 * turns])
    lay(thicken(add_curve(coil), 0.005))
    assert "cuts into itself" in printed()
