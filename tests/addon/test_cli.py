"""The command line's options and errors. tests/executable runs it through `blender -c`."""

import math

import bpy
import pytest

from core import subdivide
from scripts.blender import add_curve, add_hair, add_mesh, evaluated, lines_of, select
from scripts.shapes import SQUARE
from tests.addon.scenes import LINE, LOOP, add_empty, assert_refined, run


@pytest.fixture
def command(module, tmp_path, monkeypatch, capfd):
    """Save the scene as in.blend, run the command, and return its code, output and errors."""
    monkeypatch.chdir(tmp_path)

    def call(line):
        bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "in.blend"))
        capfd.readouterr()
        return module("cli").main(line.split()), *capfd.readouterr()

    return call


def opened(path):
    bpy.ops.wm.open_mainfile(filepath=str(path))
    return bpy.data.objects


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        (
            "--depth 2 --rho 5 --rule paper --ends trim",
            {"depth": 2, "rho": 5, "rule": "paper", "ends": "trim"},
        ),
        ("--corner-angle 0.7 --interpolate", {"corner_angle": 0.7, "interpolate": True}),
        ("--corner-angle 60deg", {"corner_angle": math.pi / 3}),
    ],
)
def test_options(command, tmp_path, flags, options):
    add_curve(LINE)
    assert command(f"in.blend -o out.blend {flags}")[0] == 0
    assert_refined(opened(tmp_path / "out.blend")["Curve"], LINE, **options)
    assert len(lines_of(opened(tmp_path / "in.blend")["Curve"])[0]) == 10


def test_the_modifier(command, tmp_path):
    add_hair([LINE])
    assert "no --denoise" in command("in.blend -o out.blend --output modifier --denoise 1")[2]
    assert command("in.blend -o out.blend --output modifier --rule arcs --depth 2")[0] == 0
    (line,) = lines_of(evaluated(opened(tmp_path / "out.blend")["Hair"]))
    assert line == pytest.approx(subdivide(LINE, 2, rule="arcs"), abs=1e-4)


def test_named_objects_and_output(command, tmp_path):
    for name in "ABC":
        add_curve(LINE, name=name)
    code, out, _ = command("in.blend --in-place --object A --object C --output live")
    assert code == 0
    assert "Refined 2 splines in 2 objects, from 20 to 292 points" in out
    assert set(opened(tmp_path / "in.blend").keys()) == {"A", "B", "C", "A Smooth", "C Smooth"}


def test_a_file_saved_in_edit_mode_is_refined_whole_but_for_live_pairs(command, tmp_path):
    run(add_curve(LOOP, name="Source"), output="LIVE")
    add_hair([LINE])
    select(add_curve(LINE))
    bpy.ops.object.mode_set(mode="EDIT")
    assert "Left 2 objects with a live link" in command("in.blend -o out.blend")[1]
    objects = opened(tmp_path / "out.blend")
    assert [len(lines_of(objects[name])[0]) for name in ("Curve", "Hair", "Source")] == [
        146,
        146,
        24,
    ]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("missing.blend -o out.blend", "no such file"),
        ("text.blend -o out.blend", "cannot open"),
        ("in.blend -o out.blend --object Nobody", "no object named 'Nobody'"),
        ("in.blend -o out.blend --object Empty", "Nothing to refine. Left 1 object of another"),
        ("in.blend -o out.blend --depth 13", "depth must be"),
        ("in.blend -o out.blend --depth many", "--depth"),
        ("in.blend -o out.blend --corner-angle 60", "radians"),
        ("in.blend -o nowhere/out.blend", "no such folder"),
        ("in.blend -o .", "it is a folder"),
        ("in.blend -o blocked.blend", "cannot save"),
        ("in.blend -o ./in.blend", "--in-place"),
        ("in.blend", "--out"),
        ("in.blend -o out.obj", "only writes .blend files"),
        ("in.blend -o out.blend --preset Tube", "preset must be"),
    ],
)
def test_errors_are_one_line(command, tmp_path, line, words):
    add_curve(LINE)
    add_empty()
    (tmp_path / "text.blend").write_text("not a Blender file")
    (tmp_path / "blocked.blend@").mkdir()  # Where Blender writes first.
    code, _, errors = command(line)
    (message,) = errors.splitlines()
    assert code == 1
    assert words in message
    assert not (tmp_path / "out.blend").exists()
    assert len(lines_of(opened(tmp_path / "in.blend")["Curve"])[0]) == 10


def test_no_curves(command):
    code, _, errors = command("in.blend -o out.blend")
    assert code == 1
    assert "no curves in" in errors


def test_a_mesh_is_taken_only_by_name(command, tmp_path):
    add_curve(LINE)
    add_mesh(LINE)
    assert command("in.blend -o out.blend --curved shape --junctions")[0] == 0
    assert len(bpy.data.objects) == 2
    assert command("in.blend -o out.blend --object Mesh --rule arcs --denoise 2")[0] == 0
    assert_refined(opened(tmp_path / "out.blend")["Mesh Smooth"], LINE, rule="arcs", denoise=2)


def test_a_preset_and_the_flags_that_overrule_it(command, tmp_path):
    add_curve(LINE).scale = (1, 3, 1)
    assert command("in.blend -o out.blend --preset Cable --output replace --depth 2")[0] == 0
    stretched = subdivide(LINE * (1, 3, 1), 2, rule="fair") / (1, 3, 1)
    (line,) = lines_of(opened(tmp_path / "out.blend")["Curve"])
    assert line == pytest.approx(stretched, abs=1e-5)
    opened(tmp_path / "in.blend")
    assert command("in.blend -o own.blend --preset Default --no-world")[0] == 0
    assert_refined(opened(tmp_path / "own.blend")["Curve"], LINE)


def test_a_bevel_and_a_taper_are_left_unless_they_are_named(command, tmp_path):
    curve = add_curve(LINE).data
    curve.bevel_mode, curve.bevel_object = "OBJECT", add_curve(SQUARE, name="Square", cyclic=True)
    curve.taper_object = add_curve(LINE[:3], name="Taper")
    assert "Left 2 curves in use as a bevel or taper" in command("in.blend -o out.blend")[1]
    objects = opened(tmp_path / "out.blend")
    sizes = [len(lines_of(objects[name])[0]) for name in ("Curve", "Square", "Taper")]
    assert sizes == [146, 4, 3]
    assert "from 4 to 64 points" in command("in.blend -o out.blend --object Square")[1]
