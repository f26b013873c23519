"""A live pair survives whatever happens to a file."""

from pathlib import Path

import addon_utils
import bpy
import pytest

from scripts.blender import PACKAGE, lines_of, select, update
from tests.addon.scenes import LINE, assert_follows, assert_refined, nudge, reopen, run

FILES = Path(__file__).parents[1] / "files"


def assert_alive(live="Curve Smooth", source="Curve", **options):
    live, source = bpy.data.objects[live], bpy.data.objects[source]
    assert_follows(live, source, **options)
    nudge(source)
    assert_follows(live, source, **options)


def test_renaming(pair):
    for data, name in zip((*pair, pair[0].data, pair[1].data), "ABCD", strict=True):
        data.name = name
    assert_alive("B", "A")


def test_undo_and_redo(pair):
    bpy.ops.ed.undo_push(message="Before")
    nudge(pair[0])
    bpy.ops.ed.undo_push(message="After")
    bpy.ops.ed.undo()
    update()
    assert_refined(bpy.data.objects["Curve Smooth"], LINE)
    bpy.ops.ed.redo()
    update()
    assert lines_of(bpy.data.objects["Curve"])[0][4, 2] == 1
    assert_alive()


def test_undoing_the_deletion_of_the_source(pair):
    select(pair[0])
    bpy.ops.ed.undo_push(message="Before")
    bpy.ops.object.delete("EXEC_DEFAULT", True)
    bpy.ops.ed.undo()
    assert_alive()


def test_duplicating_the_pair(pair):
    select(*pair)
    bpy.ops.object.duplicate()
    assert_alive("Curve Smooth.001", "Curve.001")
    assert_refined(pair[1], LINE)
    assert bpy.data.objects["Curve Smooth.001"].constraints[0].target.name == "Curve.001"


@pytest.mark.usefixtures("pair")
def test_saving_and_reopening(tmp_path):
    reopen(tmp_path)
    assert_alive()


def bring_in(folder, link):
    reopen(folder)
    bpy.ops.wm.read_homefile(use_empty=True)
    update()
    files = [{"name": "Curve"}, {"name": "Curve Smooth"}]
    operator = bpy.ops.wm.link if link else bpy.ops.wm.append
    operator(directory=str(folder / "saved.blend" / "Object"), files=files)


@pytest.mark.usefixtures("pair")
def test_appending(tmp_path):
    bring_in(tmp_path, link=False)
    assert_alive()


@pytest.mark.usefixtures("pair")
def test_a_linked_live_curve_is_not_written_but_a_linked_source_can_be_followed(tmp_path, printed):
    bring_in(tmp_path, link=True)
    source, linked = bpy.data.objects["Curve"], bpy.data.objects["Curve Smooth"]
    local = run(source, output="LIVE")
    assert "Could not hide 1 linked source" in printed()
    nudge(source)
    assert_refined(linked, LINE)
    assert_follows(local, source)


@pytest.mark.usefixtures("pair")
def test_without_the_extension_the_last_result_stays(tmp_path):
    addon_utils.disable(PACKAGE)
    try:
        reopen(tmp_path)
        nudge(bpy.data.objects["Curve"])
        reopen(tmp_path)
        assert_refined(bpy.data.objects["Curve Smooth"], LINE)
        assert [obj.name for obj in bpy.data.objects if not obj.hide_render] == ["Curve Smooth"]
    finally:
        addon_utils.enable(PACKAGE)
    select(bpy.data.objects["Curve"])
    update()
    assert_alive()


def test_a_newer_format_is_left_alone(pair, module):
    source, live = pair
    live.data.supple_live.version = 2
    nudge(source)
    assert_refined(live, LINE)
    assert "newer version" in module("live.pair").problem(live.data.supple_live)


def test_format_1_opens_whole():
    """The file was written by Blender 4.2. Never write it again: add one for each new format."""
    bpy.ops.wm.open_mainfile(filepath=str(FILES / "live-1.blend"))
    cable = bpy.data.objects["Cable Smooth"]
    assert cable.data.supple_live.version == 1
    assert cable.matrix_world.translation[:] == (1, 2, 3)
    assert cable.data.bevel_depth == pytest.approx(0.05)
    assert_alive("Cable Smooth", "Cable", depth=3, rho=1.5, corner_angle=1.25, interpolate=True)
    assert_alive("Road Smooth", "Road", depth=2, rho=4, rule="paper", ends="trim")
