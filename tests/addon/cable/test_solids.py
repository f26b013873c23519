"""What is in the way of a cable or a camera, and what it costs to find out."""

import bpy
import numpy as np
import pytest
from mathutils import Vector

from scripts.blender import add_box, add_curve, add_hanging_cable, add_object, select
from scripts.measuring import furnished
from scripts.showcase.examples import thicken
from tests.addon.cable.test_laid import ARCH, RADIUS, add_empty_at, add_laid, centre, floor, lay
from tests.addon.scenes import run, select_points, snapshot


def hide_its_collection(box):
    collection = bpy.data.collections.new("Hidden")
    bpy.context.scene.collection.children.link(collection)
    box.users_collection[0].objects.unlink(box)
    collection.objects.link(box)
    bpy.context.view_layer.layer_collection.children["Hidden"].hide_viewport = True


def make_fog(box):
    box.data.materials.append(material := bpy.data.materials.new("Fog"))
    if not material.node_tree:  # Before Blender 5.
        material.use_nodes = True
    tree = material.node_tree
    tree.links.clear()
    volume = tree.nodes.new("ShaderNodeVolumePrincipled")
    tree.links.new(volume.outputs[0], tree.get_output_node("ALL").inputs["Volume"])


def make_domain(box):
    fluid = box.modifiers.new("Fluid", "FLUID")
    fluid.show_viewport = False  # The Python module of Blender cannot run the simulation.
    fluid.fluid_type = "DOMAIN"


def make_cutter(box):
    box.display_type = "WIRE"
    add_box("Wall", (9, 9, 0), 1).modifiers.new("Boolean", "BOOLEAN").object = box


def make_instanced_cutter(box):
    box.display_type, box.hide_render = "BOUNDS", True
    furnished.as_device(box, "instance")


def show_as_wire(box):
    box.display_type = "WIRE"


def make_instance(box):
    furnished.as_device(box, "instance")


@pytest.mark.parametrize(
    ("change", "is_solid"),
    [
        (hide_its_collection, False),
        (make_fog, False),
        (make_domain, False),
        (make_cutter, False),
        (make_instanced_cutter, False),
        (show_as_wire, True),
        (make_instance, True),
    ],
)
def test_all_cables_and_cameras_agree_on_what_is_solid(change, is_solid, printed):
    floor()
    change(add_box("Thing", (0, 0, 0.1), (0.5, 3, 0.2)))
    laid = lay(thicken(add_curve(ARCH), RADIUS))
    assert (centre(laid)[:, 2].max() > 0.2) == is_solid
    laid.hide_set(True)

    ends = [add_empty_at(x) for x in (-1, 1)]
    for end in ends:
        end.location.z = 0.3
    hanging = add_hanging_cable(*ends)
    assert ("'Thing'" in (told := printed()) or "'Device'" in told) == is_solid
    hanging.hide_set(True)

    select(add_curve([(-1, 0, 0.1), (1, 0, 0.1)]))
    bpy.ops.object.supple_camera_path()
    assert ("The path passes through" in printed()) == is_solid


def add_array_along(curve):
    link = add_box("Link", (0, 0, 0), 1)
    link.data.transform(np.diag([0.05, 0.05, 0.05, 1]))
    array = link.modifiers.new("Array", "ARRAY")
    array.fit_type, array.curve = "FIT_CURVE", curve
    link.modifiers.new("Curve", "CURVE").object = curve


@pytest.mark.parametrize("add_shape", [add_array_along, lambda curve: run(curve, output="LIVE")])
def test_what_the_curve_shapes_is_not_in_its_way(add_shape, printed):
    floor()
    add_shape(curve := thicken(add_curve(ARCH), RADIUS))
    lay(curve)
    assert "cuts" not in printed()
    knots = [point.co.z for point in curve.data.splines[0].bezier_points]
    assert max(knots) < 0.05


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_the_other_splines_of_the_object_are_solid(mode):
    floor()
    below = [(0, -1, RADIUS), (0, 1, RADIUS), (2, 2, RADIUS)]
    select(obj := thicken(add_curve(ARCH, below), RADIUS))
    if mode == "EDIT":
        select_points(obj, range(5))
    else:
        obj.data.splines[1].use_cyclic_u = True
    bpy.ops.object.mode_set(mode=mode)
    lay()
    bpy.ops.object.mode_set(mode="OBJECT")
    obj.data.splines.remove(obj.data.splines[1])
    line = centre(obj)
    assert line[abs(line[:, 0]).argmin(), 2] == pytest.approx(3 * RADIUS, rel=0.2)


@pytest.mark.parametrize("x", [-1, 1])
def test_a_refusal_names_the_object_in_the_way(x):
    floor()
    add_box("Safe", (x, 0, 0.3), 0.5)
    ends = [add_empty_at(each) for each in (-1, 1)]
    for end in ends:
        end.location.z = 0.3
    with pytest.raises(RuntimeError, match="'Safe' blocks it"):
        add_laid(*ends)


def scatter_pebbles(side, size):
    """So many squared instances of 5,000 faces, on a square of this size."""
    bpy.ops.mesh.primitive_uv_sphere_add(segments=100, ring_count=50, radius=0.03)
    pebble = bpy.context.object
    grid = np.linspace(-size / 2, size / 2, side)
    field = add_object("Pebbles", bpy.data.meshes.new("Field"))
    field.data.from_pydata([(x, y, 0) for x in grid for y in grid], [], [])
    pebble.parent, field.instance_type = field, "VERTS"


@pytest.mark.slow
def test_a_cable_lies_on_ten_thousand_heavy_instances(printed):
    floor()
    scatter_pebbles(100, 6)
    line = centre(lay(thicken(add_curve(ARCH + (0, 0, 0.1)), RADIUS)))
    assert "cuts" not in printed()
    offsets = (line[:, :2] + 3 + 3 / 99) % (6 / 99) - 3 / 99
    assert np.hypot(np.hypot(*offsets.T), line[:, 2]).min() > 0.03 + 0.5 * RADIUS


def test_too_many_faces_on_the_way_are_refused_by_name():
    scatter_pebbles(100, 0.2)
    select(obj := thicken(add_curve(ARCH * (1, 1, 0)), RADIUS))
    before = snapshot()
    with pytest.raises(RuntimeError, match="more than 5,000,000 faces .* 'Pebbles'"):
        lay(obj)
    assert snapshot() == before


@pytest.mark.parametrize("kind", ["mesh", "instance", "curve"])
def test_a_click_passes_fog_and_finds_what_the_user_would_select(kind, module):
    make_fog(add_box("Fog", (0, 0, 0), 1.01))
    if kind == "curve":
        wanted = add_curve([(-1, -1), (1, -1), (1, 1), (-1, 1)], cyclic=True)
        wanted.data.dimensions, wanted.data.fill_mode, wanted.location.z = "2D", "BOTH", 0.5
    else:
        wanted = furnished.as_device(add_box("Box", (0, 0, 0), 1), kind)
    bpy.context.view_layer.update()
    hit = module("blend.solids").Solidity().cast_ray(Vector((0, 0, 1000)), Vector((0, 0, -1)))
    assert hit.owner == wanted
    assert [*hit.location, *hit.normal] == pytest.approx([0, 0, 0.5, 0, 0, 1], abs=1e-3)
