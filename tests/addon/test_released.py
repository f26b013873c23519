"""What programs and files rely on in the released add-on. Add to this file; never change it."""

import math

import bpy
import pytest

from scripts.blender import add_curve, select
from tests.addon.scenes import LINE, assert_refined
from tests.released.signatures import (
    OBJECT_OPTIONS_1_1,
    OBJECT_OPTIONS_1_2,
    OBJECT_OPTIONS_1_3,
    OPTIONS,
    OPTIONS_1_1,
    OPTIONS_1_2,
    OPTIONS_1_3,
    OPTIONS_1_4,
    assert_accepts,
)

#: Type, default, and the range or the numbered choices that must stay allowed.
STORED = {
    "depth": ("INT", 4, (0, 12)),
    "rho": ("FLOAT", 2.0, (0, 1e38)),
    "interpolate": ("BOOLEAN", False, None),
    "use_corners": ("BOOLEAN", False, None),
    "corner_angle": ("FLOAT", pytest.approx(math.radians(60)), (0, math.pi)),
    "rule": ("ENUM", "STABLE", {"STABLE": 0, "PAPER": 1}),
    "ends": ("ENUM", "KEEP", {"KEEP": 0, "TRIM": 1}),
}
OUTPUT = ("ENUM", "REPLACE", {"REPLACE": 0, "DUPLICATE": 1, "LIVE": 2})
STORED_1_1 = {
    "rule": ("ENUM", "STABLE", {"ARCS": 2}),
    "corner_radius": ("FLOAT", 0, (0, 1e29)),
    "denoise": ("FLOAT", 0, (0, 1e29)),
    "junctions": ("BOOLEAN", False, None),
    "amount": ("ENUM", "DEPTH", {"DEPTH": 0, "TOLERANCE": 1, "SPACING": 2}),
    "tolerance": ("FLOAT", pytest.approx(0.01), (2e-6, 1e29)),
    "spacing": ("FLOAT", pytest.approx(0.1), (2e-6, 1e29)),
    "curved": ("ENUM", "LEAVE", {"LEAVE": 0, "SHAPE": 1, "POINTS": 2}),
    "spline_type": ("ENUM", "POLY", {"POLY": 0, "BEZIER": 1}),
}
STORED_1_2 = {
    "rule": ("ENUM", "STABLE", {"FAIR": 3}),
    **dict.fromkeys(("heights", "apart", "world", "use_bank"), ("BOOLEAN", False, None)),
    "bank": ("FLOAT", pytest.approx(math.radians(15)), (0, math.pi / 2)),
}


def assert_has(struct, expected):
    for name, (kind, default, allowed) in expected.items():
        prop = struct.properties[name]
        assert (name, prop.type, prop.default) == (name, kind, default)
        if kind == "ENUM":
            assert allowed.items() <= {i.identifier: i.value for i in prop.enum_items}.items()
        elif allowed:
            assert prop.hard_min <= allowed[0] < allowed[1] <= prop.hard_max


def test_functions(supple):
    assert_accepts(supple.subdivide_object, "obj", output="replace", **OPTIONS)
    assert_accepts(supple.subdivide, "points", cyclic=False, **OPTIONS)
    assert_accepts(supple.subdivide_many, "curves", cyclic=False, **OPTIONS)


def test_operators():
    assert_has(bpy.ops.curve.supple_subdivide.get_rna_type(), STORED | {"output": OUTPUT})
    assert {"supple_apply", "supple_jump"} <= set(dir(bpy.ops.curve))


def test_the_properties_of_a_live_curve():
    link = bpy.types.Curve.bl_rna.properties["supple_live"].fixed_type
    assert_has(link, STORED)
    assert {"version", "source", "digest", "error"} <= set(link.properties.keys())


def test_what_1_1_added(supple):
    assert_accepts(supple.subdivide_object, "obj", **OPTIONS_1_1, **OBJECT_OPTIONS_1_1)
    output = {"output": ("ENUM", "REPLACE", {"MODIFIER": 3})}
    assert_has(bpy.ops.curve.supple_subdivide.get_rna_type(), STORED_1_1 | output)
    link = bpy.types.Curve.bl_rna.properties["supple_live"].fixed_type
    assert_has(link, STORED_1_1 | {"follow_rig": ("BOOLEAN", False, None)})
    assert {"supple_remove", "supple_rebuild", "supple_preset_add"} <= set(dir(bpy.ops.curve))
    assert "supple_modifier_add" in dir(bpy.ops.object)
    assert "supple_add" in dir(bpy.ops.node)


def test_what_1_2_added(supple):
    assert_accepts(supple.subdivide_object, "obj", **OPTIONS_1_2, **OBJECT_OPTIONS_1_2)
    output = {"output": ("ENUM", "REPLACE", {"HANDLES": 4})}
    assert_has(bpy.ops.curve.supple_subdivide.get_rna_type(), STORED_1_2 | output)
    stored = bpy.types.Curve.bl_rna.properties
    assert_has(stored["supple_live"].fixed_type, STORED_1_2)
    handles = {name: STORED[name] for name in ("rho", "use_corners", "corner_angle")}
    handles["rule"] = ("ENUM", "FAIR", {"ARCS": 2, "FAIR": 3})
    assert_has(stored["supple_handles"].fixed_type, handles | {"version": ("INT", 0, None)})
    cable = {"thickness": ("FLOAT", 0, (0, 1e29)), "sag": ("FLOAT", 0, (0, 1e29))}
    cable["points"] = ("INT", 5, (2, 1000))
    assert_has(bpy.ops.curve.supple_cable_add.get_rna_type(), cable)
    operators = {"supple_handles_set", "supple_handles_end", "supple_hand_over", "supple_preset"}
    assert operators <= set(dir(bpy.ops.curve))
    assert "supple_modifier_upgrade" in dir(bpy.ops.object)


def test_what_1_3_added(supple):
    assert_accepts(supple.subdivide_object, "obj", **OPTIONS_1_3, **OBJECT_OPTIONS_1_3)
    assert callable(supple.to_bezier)
    flags = dict.fromkeys(("exact", "clean", "tube"), ("BOOLEAN", False, None))
    assert_has(bpy.ops.curve.supple_subdivide.get_rna_type(), flags)
    assert_has(bpy.types.Curve.bl_rna.properties["supple_live"].fixed_type, flags)
    cable = {"attach": ("BOOLEAN", False, None), "slack": ("FLOAT", pytest.approx(0.3), (0, 100))}
    assert_has(bpy.ops.curve.supple_cable_add.get_rna_type(), cable)
    camera = dict.fromkeys(("frame_start", "frame_end"), ("INT", 0, (-100_000, 100_000)))
    camera |= {"ease": ("BOOLEAN", True, None), "look_at": ("STRING", "", None)}
    assert_has(bpy.ops.object.supple_camera_path.get_rna_type(), camera)
    assert "supple_cable_make_editable" in dir(bpy.ops.curve)
    assert "supple_thickness" in bpy.types.Object.bl_rna.properties


def test_what_1_4_added(supple):
    assert_accepts(supple.subdivide_object, "obj", **OPTIONS_1_4)
    kinds = {"DETECT": 0, "NONE": 1, "PIXELS": 2, "RECORDING": 3, "HAND": 4}
    noise = {"noise": ("ENUM", "DETECT", kinds)}
    assert_has(bpy.ops.curve.supple_subdivide.get_rna_type(), noise)
    assert_has(bpy.types.Curve.bl_rna.properties["supple_live"].fixed_type, noise)
    stiffness = {"stiffness": ("FLOAT", pytest.approx(0.4), (0, 1))}
    cable = {"lay": ("BOOLEAN", False, None)}
    cable["kind"] = ("ENUM", "LAID", {"LAID": 0, "HANGING": 1, "LOOSE": 2})
    assert_has(bpy.ops.curve.supple_cable_add.get_rna_type(), cable | stiffness)
    slack = {"slack": ("FLOAT", 0, (0, 100))}
    assert_has(bpy.ops.curve.supple_lay.get_rna_type(), slack | stiffness)
    camera = dict.fromkeys(("level", "loop"), ("BOOLEAN", False, None))
    camera["look_ahead"] = ("FLOAT", 0, (0, 0.89))
    assert_has(bpy.ops.object.supple_camera_path.get_rna_type(), camera)
    handles = bpy.types.Curve.bl_rna.properties["supple_handles"].fixed_type
    assert_has(handles, {"heights": ("BOOLEAN", False, None)})


def test_what_1_5_added(supple):
    assert_accepts(supple.subdivide_object, "obj", max_distance=None, preset=None)
    length = ("FLOAT", 0, (0, 1e30))
    assert_has(bpy.ops.curve.supple_lay.get_rna_type(), {"length": length})
    assert_has(bpy.ops.object.supple_camera_path.get_rna_type(), {"max_distance": length})
    click = bpy.ops.curve.supple_cable_add.get_rna_type().properties["clicks"].fixed_type
    assert {"name", "location", "normal"} <= set(click.properties.keys())


#: What the Info editor logged for a first click: in version 1.0, and what each later one added.
LOGGED = [
    "depth=4, rho=2, rule='STABLE', ends='KEEP', use_corners=False, corner_angle=1.0472, "
    "interpolate=False, output='REPLACE'",
    "corner_radius=0, denoise=0, junctions=False, amount='DEPTH', tolerance=0.01, spacing=0.1, "
    "curved='SHAPE', spline_type='POLY'",
    "heights=False, apart=False, use_bank=False, bank=0.261799, world=True",
    "exact=True, clean=False, tube=False, use_radius=False, mesh_output='CURVE'",
    "noise='DETECT'",
]


@pytest.mark.parametrize("releases", range(1, len(LOGGED) + 1))
def test_the_logged_line_of_a_first_click(releases):
    select(obj := add_curve(LINE))
    exec(f"bpy.ops.curve.supple_subdivide({', '.join(LOGGED[:releases])})")
    assert_refined(obj, LINE)


def test_a_logged_line_keeps_its_radius_and_its_output():
    select(add_curve(LINE))
    line = ", ".join(LOGGED).replace("'REPLACE'", "'DUPLICATE'").replace("'STABLE'", "'ARCS'")
    line = line.replace("corners=False", "corners=True").replace("radius=False", "radius=True")
    exec(f"bpy.ops.curve.supple_subdivide({line.replace('corner_radius=0', 'corner_radius=0.25')})")
    assert len(bpy.data.objects) == 2
    options = {"rule": "arcs", "exact": True, "corner_angle": 1.0472, "corner_radius": 0.25}
    assert_refined(bpy.context.object, LINE, **options)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--in-place", {"in_place": True, "output": "replace", "depth": 4, "rho": 2, **OPTIONS}),
        ("-o b --object A --object B", {"in_place": False, "object": ["A", "B"]}),
        ("--out b --output LIVE --interpolate", {"output": "live", "interpolate": True}),
        ("-o b --output duplicate --depth 2 --rho .5", {"depth": 2, "rho": 0.5}),
        ("-o b --rule Paper --ends TRIM", {"rule": "paper", "ends": "trim"}),
        ("-o b --rule stable --ends keep --corner-angle 1.5", {"corner_angle": 1.5}),
        ("-o b --output replace --corner-angle 90deg", {"corner_angle": math.pi / 2}),
        ("-o b", OPTIONS_1_1 | OBJECT_OPTIONS_1_1),
        ("-o b --rule arcs --output modifier", {"rule": "arcs", "output": "modifier"}),
        ("-o b --corner-radius .5 --denoise 2", {"corner_radius": 0.5, "denoise": 2}),
        ("-o b --junctions --tolerance .1", {"junctions": True, "tolerance": 0.1}),
        ("-o b --spacing 2 --curved SHAPE", {"spacing": 2, "curved": "shape"}),
        ("-o b --curved points --spline-type bezier", {"spline_type": "bezier"}),
        ("-o b", OPTIONS_1_2 | OBJECT_OPTIONS_1_2),
        ("-o b --rule fair --output handles", {"rule": "fair", "output": "handles"}),
        ("-o b --heights --apart --world", {"heights": True, "apart": True, "world": True}),
        ("-o b --bank 90deg", {"bank": math.pi / 2}),
        ("-o b", OPTIONS_1_3 | OBJECT_OPTIONS_1_3),
        ("-o b --exact --clean --tube", {"exact": True, "clean": True, "tube": True}),
        ("-o b", OPTIONS_1_4),
        ("-o b --clean --noise Pixels", {"noise": "pixels"}),
    ],
)
def test_flags(module, flags, expected):
    parsed = vars(module("cli")._parser().parse_args(["a", *flags.split()]))
    assert expected.items() <= parsed.items()
