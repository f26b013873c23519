"""Where Add Cable puts the ends and the clips."""

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose

from scripts.blender import add_box, add_curve, add_hanging_cable, select, update
from scripts.measuring import furnished, rooms
from scripts.showcase.examples import thicken
from tests.addon.cable.test_laid import (
    ARCH,
    RADIUS,
    add_empty_at,
    add_laid,
    assert_lies_flat,
    centre,
    floor,
    lay,
    length,
)
from tests.patterns import distance


@pytest.mark.parametrize(
    "seed", [*range(9), *(pytest.param(each, marks=pytest.mark.slow) for each in range(9, 30))]
)
def test_the_first_click_gives_a_clear_cable_that_further_clicks_leave(seed, printed):
    room, devices = furnished.furnish(seed)
    select(*devices)
    bpy.ops.curve.supple_cable_add(lay=True)
    cable = bpy.context.object
    line, radius = centre(cable), cable.data.bevel_depth
    assert "Warning" not in printed()
    assert rooms.score(room, line, radius).gap > 0.5
    assert room.obstacles.distances(line[[0, -1]]).max() < 1e-4
    assert not room.is_behind(line[50:-50]).any()
    assert line[:, 2].min() > 0
    assert {hook.object for hook in cable.modifiers} == set(devices)
    for _ in range(3):
        lay(cable)
    assert max(distance(centre(cable), line), distance(line, centre(cable))) < 2 * radius


def add_desk(top):
    if top == "plane":
        bpy.ops.mesh.primitive_plane_add(size=1, location=(0, 0, 0.75))
    else:
        add_box("Desk", (0, 0, 0.73), (1, 1, 0.04))


@pytest.mark.parametrize("sunk", [0, 0.01, -0.004])
@pytest.mark.parametrize("top", ["plane", "board"])
@pytest.mark.parametrize("model", ["cube", "monkey", "cylinder"])
def test_a_port_is_not_on_the_underside(model, top, sunk, printed):
    floor()
    add_desk(top)
    getattr(bpy.ops.mesh, f"primitive_{model}_add")()
    device = bpy.context.object
    device.scale = (0.12, 0.1, 0.05)
    update()
    device.location.z = 0.75 + device.dimensions.z / 2 - sunk
    line = centre(
        add_laid(device, add_box("Strip", (0.2, 0, 0.02), (0.3, 0.06, 0.04)), thickness=0.006)
    )
    assert line[[0, -1], 2].max() > 0.76
    assert "cuts into '" not in printed()


@pytest.mark.parametrize("kind", furnished.KINDS)
@pytest.mark.parametrize("add", [add_laid, add_hanging_cable])
def test_the_ports_of_any_kind_of_device_face_each_other(kind, add):
    floor()
    devices = [furnished.as_device(add_box("Box", (x, 0, 0.1), 0.2), kind) for x in (-1, 1)]
    cable = add(*devices)
    ends = [cable.location + cable.data.splines[0].bezier_points[k].co for k in (0, -1)]
    assert_allclose(sorted(map(tuple, ends)), [(-0.9, 0, 0.1), (0.9, 0, 0.1)], atol=1e-5)


@pytest.mark.parametrize("depth", [0.001, 0.004, 0.009])
@pytest.mark.parametrize("ground", ["plane", "board"])
@pytest.mark.parametrize("made_by", ["arch", "flat line", "empties"])
def test_an_end_just_under_a_surface_belongs_on_it(made_by, ground, depth):
    floor() if ground == "board" else bpy.ops.mesh.primitive_plane_add(size=6)
    if made_by == "empties":
        ends = [add_empty_at(x) for x in (-1, 1)]
        for each in ends:
            each.location.z = -depth
        cable, wanted = add_laid(*ends), 2.6
    else:
        cable = thicken(add_curve(ARCH * (1, 1, made_by == "arch") - (0, 0, depth)), RADIUS)
        wanted = length(cable)
        lay(cable)
    assert_lies_flat(cable)
    assert length(cable) == pytest.approx(wanted, rel=0.03)


def test_a_cord_hangs_on_from_just_under_a_ceiling():
    bpy.ops.mesh.primitive_plane_add(size=6, location=(0, 0, 0.004))
    assert centre(lay(thicken(add_curve(-ARCH), RADIUS)))[:, 2].max() < 0.001


@pytest.mark.parametrize(("thickness", "count"), [(0.005, 5), (0.009, 3)])
def test_a_ring_takes_several_cables(thickness, count, printed):
    floor()
    devices = [add_box("Box", (x, 0, 0.05), (0.1, 0.3, 0.1)) for x in (-0.5, 0.5)]
    bpy.ops.mesh.primitive_torus_add(
        location=(0, 0, 0.1), rotation=(0, np.pi / 2, 0), major_radius=0.017, minor_radius=0.002
    )
    ring = bpy.context.object
    lines = [centre(add_laid(*devices, ring, thickness=thickness, slack=0.1)) for _ in range(count)]
    assert "Warning" not in printed()
    for index, line in enumerate(lines):
        assert distance(np.array([ring.location]), line) < 0.015 - 0.45 * thickness
        assert all(
            distance(other[[len(other) // 2]], line) > 0.7 * thickness for other in lines[:index]
        )


def test_a_thickness_is_only_remembered_for_a_cable_that_it_suits():
    def thickness_over(way):
        select(add_empty_at(0), add_empty_at(way))
        bpy.ops.curve.supple_cable_add(lay=True)
        found = 2 * bpy.context.object.data.bevel_depth
        bpy.data.batch_remove([*bpy.data.objects])
        return found

    found = [thickness_over(way) for way in (50, 30, 0.3, 1, 50)]
    assert_allclose(found, [0.4, 0.4, 0.0024, 0.0024, 0.4], rtol=1e-4)


def test_a_hanging_cable_from_a_bevelled_mesh_in_edit_mode():
    floor()
    boxes = [add_box("Box", (x, 0, 0.1), 0.2) for x in (-1, 1)]
    boxes[0].modifiers.new("Bevel", "BEVEL")
    select(*boxes)
    bpy.ops.object.mode_set(mode="EDIT")
    assert bpy.ops.curve.supple_cable_add(attach=True) == {"FINISHED"}
    assert [hook.object for hook in bpy.context.object.modifiers[:2]] == boxes


def click(name, location, normal):
    return {"name": name, "location": location, "normal": normal}


def test_clicks_give_the_ends_and_the_clips(printed):
    floor()
    left = furnished.as_device(add_box("Left", (-1, 0, 0.1), 0.2), "instance")
    add_box("Right", (1, 0, 0.1), 0.2)
    clicks = [
        click(left.name, (-1.03, 0.1, 0.15), (0, 1, 0)),
        click("Floor", (0, 1, 0), (0, 0, 1)),
        click("Right", (1.05, 0, 0.2), (0, 0, 1)),
    ]
    bpy.ops.curve.supple_cable_add(lay=True, clicks=clicks, thickness=2 * RADIUS)
    line = centre(cable := bpy.context.object)
    assert [hook.object.name for hook in cable.modifiers] == [left.name, "Floor", "Right"]
    assert_allclose(line[[0, -1]], [clicks[0]["location"], clicks[2]["location"]], atol=1e-5)
    assert (line[1] - line[0])[1] > 0.95 * np.linalg.norm(line[1] - line[0])
    assert distance(np.array([(0, 1, RADIUS)]), line) < 0.2 * RADIUS
    bpy.ops.curve.supple_cable_add(attach=True, clicks=clicks)
    assert "passes no clips" in printed()
    with pytest.raises(RuntimeError, match="no object 'Gone'"):
        bpy.ops.curve.supple_cable_add(lay=True, clicks=[click("Gone", (0, 0, 0), (0, 0, 1))] * 2)
