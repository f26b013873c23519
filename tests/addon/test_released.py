"""What programs and files rely on in the released add-on. Add to this file; never change it."""

import math

import bpy
import pytest

from tests.released.signatures import OPTIONS, assert_accepts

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
    ],
)
def test_flags(module, flags, expected):
    parsed = vars(module("cli")._parser().parse_args(["a", *flags.split()]))
    assert expected.items() <= parsed.items()
