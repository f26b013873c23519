"""A live pair survives whatever happens to a file."""

from pathlib import Path

import addon_utils
import bpy
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from scripts.blender import PACKAGE, add_curve, lines_of, select, update
from tests.addon.scenes import LINE, add_hook, assert_follows, assert_refined, nudge, reopen, run

FILES = Path(__file__).parents[2] / "files"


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


@pytest.mark.parametrize("how", ["operator", "script"])
@pytest.mark.filterwarnings("ignore:Live curve.*the source was deleted")
def test_a_deleted_source_pauses_the_curve_until_undo(pair, problem, how):
    source, live = pair
    update()
    bpy.ops.ed.undo_push(message="Live")
    select(source)
    bpy.ops.ed.undo_push(message="Select")
    if how == "operator":
        bpy.ops.object.delete("EXEC_DEFAULT", True)
    else:
        bpy.data.objects.remove(source)
        bpy.ops.ed.undo_push(message="Remove")
    update()
    assert problem(live) == "Paused: the source was deleted"
    assert_refined(live, LINE)
    bpy.ops.ed.undo()
    assert problem(bpy.data.objects["Curve Smooth"]) == ""
    assert_alive()


@pytest.mark.filterwarnings("ignore:Live curve.*the source was deleted")
def test_a_paused_curve_stays_as_it_is_and_can_be_applied(pair):
    source, live = pair
    source.location = (1, 2, 3)
    select(source)
    bpy.ops.object.delete()
    live.data.supple_live.depth = 1
    select(live)
    assert not bpy.ops.curve.supple_remove.poll()
    bpy.ops.curve.supple_apply()
    update()
    assert (live.matrix_world.translation[:], len(live.constraints)) == ((1, 2, 3), 0)
    assert [obj for obj in bpy.data.objects if obj.users] == [live]
    assert_refined(live, LINE)


def test_a_pair_from_alt_d_outlasts_the_first(pair, problem):
    select(*pair)
    bpy.ops.object.duplicate(linked=True)
    select(*pair)
    bpy.ops.object.delete()
    assert_alive("Curve Smooth.001", "Curve.001")
    assert problem(bpy.data.objects["Curve Smooth.001"]) == ""
    select(bpy.data.objects["Curve.001"])
    bpy.ops.curve.supple_jump()
    assert bpy.context.active_object.name == "Curve Smooth.001"


@pytest.mark.usefixtures("pair")
def test_a_full_copy_of_the_scene():
    update()
    bpy.ops.scene.new(type="FULL_COPY")
    assert_alive("Curve Smooth.001", "Curve.001")
    assert_refined(bpy.data.objects["Curve Smooth"], LINE)


@pytest.mark.usefixtures("pair")
def test_an_appended_scene(tmp_path):
    bpy.context.scene.name = "Set"
    reopen(tmp_path)
    bpy.ops.wm.read_homefile(use_empty=True)
    update()
    bpy.ops.wm.append(directory=str(tmp_path / "saved.blend" / "Scene"), filename="Set")
    bpy.context.window.scene = bpy.data.scenes["Set"]
    assert_alive()


@pytest.fixture
def library(tmp_path):
    """saved.blend holds a live curve whose source is in a collection linked from this file."""
    path, collection = tmp_path / "library.blend", bpy.data.collections.new("Set")
    collection.objects.link(add_curve(LINE))
    bpy.context.scene.collection.children.link(collection)
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(str(path), link=True) as (_, wanted):
        wanted.collections = ["Set"]
    bpy.context.scene.collection.children.link(wanted.collections[0])
    run(bpy.data.objects["Curve"], output="LIVE")
    reopen(tmp_path)
    return path


@pytest.mark.filterwarnings("ignore:Live curve.*library is missing")
def test_a_missing_library_pauses_the_curve(library, tmp_path, problem):
    away = library.rename(tmp_path / "away.blend")
    for _ in range(2):
        reopen(tmp_path)
        update()
    assert problem(bpy.data.objects["Curve Smooth"]) == "Paused: the source's library is missing"
    away.rename(library)
    reopen(tmp_path)
    assert_alive()


def test_a_linked_source_that_changed_meanwhile(library, tmp_path):
    bpy.ops.wm.open_mainfile(filepath=str(library))
    nudge(bpy.data.objects["Curve"])
    bpy.ops.wm.save_mainfile()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    assert lines_of(bpy.data.objects["Curve Smooth"])[0][:, 2].max() > 0.8


@pytest.mark.parametrize("kind", ["SELECT_OBJECT", "SELECT_OBDATA", "ALL"])
def test_make_local(library, problem, kind):
    select(bpy.data.objects["Curve"])
    bpy.ops.object.make_local(type=kind)
    update()
    live = bpy.data.objects["Curve Smooth"]
    source = live.data.supple_live.source
    assert not source.library
    nudge(source)
    assert problem(live) == ""
    assert_follows(live, source)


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
    live.data.supple_live.version += 1
    nudge(source)
    assert_refined(live, LINE)
    assert "newer version" in module("outputs.live.state").state_of(live.data).message(live.data)


def test_format_1_opens_whole():
    """The file was written by Blender 4.2. Never write it again: add one for each new format."""
    bpy.ops.wm.open_mainfile(filepath=str(FILES / "live-1.blend"))
    cable = bpy.data.objects["Cable Smooth"]
    assert cable.data.supple_live.version == 1
    assert cable.matrix_world.translation[:] == (1, 2, 3)
    assert cable.data.bevel_depth == pytest.approx(0.05)
    assert_alive("Cable Smooth", "Cable", depth=3, rho=1.5, corner_angle=1.25, interpolate=True)
    assert_alive("Road Smooth", "Road", depth=2, rho=4, rule="paper", ends="trim")


def test_format_1_leaves_rigs_alone_until_asked():
    bpy.ops.wm.open_mainfile(filepath=str(FILES / "live-1.blend"))
    source, live = bpy.data.objects["Road"], bpy.data.objects["Road Smooth"]
    link, before = live.data.supple_live, lines_of(live)[0]
    add_hook(source, [4]).object.location.z = 5
    bpy.context.scene.frame_set(3)
    assert (link.version, link.follow_rig, live.data.animation_data) == (1, False, None)
    assert_array_equal(lines_of(live)[0], before)
    link.follow_rig = True
    update()
    assert link.version == 2
    assert lines_of(live)[0][:, 2].max() > 4


def test_format_1_can_be_doubled_and_removed():
    bpy.ops.wm.open_mainfile(filepath=str(FILES / "live-1.blend"))
    road, cable = bpy.data.objects["Road"], bpy.data.objects["Cable"]
    second = run(road, output="LIVE")
    for live in (second, bpy.data.objects["Road Smooth"], bpy.data.objects["Cable Smooth"]):
        assert (live.hide_render, live.display_type) == (False, "TEXTURED")
        select(live)
        bpy.ops.curve.supple_remove()
    assert {(obj.hide_render, obj.display_type) for obj in (road, cable)} == {(False, "TEXTURED")}


def test_apply_leaves_no_copy_of_the_link_that_an_older_blender_would_read():
    bpy.ops.wm.open_mainfile(filepath=str(FILES / "live-1.blend"))
    select(bpy.data.objects["Cable Smooth"])
    bpy.ops.curve.supple_apply()
    assert list(bpy.context.object.data.keys()) == []
    assert bpy.data.objects["Cable"].users == 1


def test_format_2_opens_whole():
    """Also written by Blender 4.2. A hook lifts point 4 of the bevelled source by 2 at frame 11."""
    bpy.ops.wm.open_mainfile(filepath=str(FILES / "live-2.blend"))
    source, live = bpy.data.objects["Cable"], bpy.data.objects["Cable Smooth"]
    bpy.context.scene.frame_set(11)
    assert_refined(live, LINE + np.outer(np.arange(10) == 4, (0, 0, 2)), depth=3)
    assert (source.data.bevel_depth, source.hide_render) == (0, True)
    select(live)
    bpy.ops.curve.supple_remove()
    assert (source.data, source.hide_render) == (bpy.data.objects["Twin"].data, False)
    assert source.data.bevel_depth == pytest.approx(0.05)


def test_fingerprints_are_those_that_files_hold(module):
    digest, options = module("outputs.live.digest"), module("options").ObjectOptions
    assert digest.options_text(options(rule="fair", bank=0.5)) == (
        "ObjectOptions(depth=4, rho=2.0, rule='fair', ends='keep', corner_angle=None, "
        "corner_radius=0.0, interpolate=False, denoise=0.0, junctions=False, tolerance=None, "
        "spacing=None, curved='leave', spline_type='poly', bank=0.5)"
    )
    live = run(add_curve(LINE), output="LIVE", heights=True, world=True)
    assert live.data.supple_live.digest.split()[0] == "5504a3d259a0ab7ee10c8ce1"


def test_every_option_is_part_of_the_fingerprint(module):
    assert set(module("outputs.live.digest")._ORDER) == set(module("properties").OPTIONS)
