"""`blender -c supple_curves` and `blender --background --python`."""

import pytest

MAKE = """
import bpy
bpy.ops.curve.primitive_nurbs_path_add()
bpy.context.object.name = "Câble nº 1"
bpy.ops.wm.save_as_mainfile(filepath={path!r})
"""
COUNT = "import bpy; print('points:', len(bpy.data.curves[0].splines[0].points))"


@pytest.fixture(scope="module")
def saved(blender, tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "in.blend"
    blender("--background", "--python-expr", MAKE.format(path=str(path)))
    return path.read_bytes()


@pytest.fixture
def source(saved, tmp_path):
    path = tmp_path / "mes câbles" / "été 1.blend"
    path.parent.mkdir()
    path.write_bytes(saved)
    return path


def test_a_file_is_refined_and_the_input_is_untouched(blender, script, source):
    target, before = source.with_name("lissé 1.blend"), source.read_bytes()
    done = blender(
        "-c", "supple_curves", source, "-o", target, "--depth", 3, "--object", "Câble nº 1"
    )
    assert done.returncode == 0, done.stderr
    assert "Refined 1 spline in 1 object, from 5 to 34 points" in done.stdout
    assert "points: 34" in script(COUNT, target)
    assert source.read_bytes() == before


def test_help(blender):
    done = blender("-c", "supple_curves", "--help")
    assert done.returncode == 0
    for flag in ("depth", "rho", "rule", "ends", "corner-angle", "interpolate", "output", "object"):
        assert f"--{flag}" in done.stdout


@pytest.mark.parametrize("fault", ["no such file", "no object named", "no curves", "cannot save"])
def test_a_failure_is_one_line_and_a_non_zero_exit(blender, script, source, fault):
    target = source.with_name("out.blend")
    extra = ["--object", "Nobody"] if fault == "no object named" else []
    if fault == "no such file":
        source.unlink()
    elif fault == "no curves":
        script(f"import bpy; bpy.ops.wm.save_as_mainfile(filepath={str(source)!r})")
    elif fault == "cannot save":
        target.with_suffix(".blend@").mkdir()  # Where Blender writes first.
    done = blender("-c", "supple_curves", source, "-o", target, *extra)
    (line,) = [line for line in done.stderr.splitlines() if line.startswith("supple_curves:")]
    assert done.returncode == 1
    assert fault in line
    assert "Traceback" not in done.stderr
    assert not target.exists()


def test_a_background_script(script, source):
    code = """
import bpy
from bl_ext.user_default.supple_curves import subdivide_object
subdivide_object(bpy.data.objects["Câble nº 1"], depth=1)
bpy.ops.curve.supple_subdivide(depth=1, interpolate=True)
"""
    assert "points: 19" in script(code + COUNT, source)
