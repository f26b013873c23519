import bpy
import pytest

from scripts.blender import (
    PACKAGE,
    add_hair,
    add_pencil,
    add_strokes,
    lines_of,
    select,
    strokes_of,
    update,
)
from tests.addon.scenes import LINE, assert_follows, nudge


@pytest.fixture
def preferences():
    found = bpy.context.preferences.addons[PACKAGE].preferences
    yield found
    found.use_keys, found.tab = True, "Supple"


def our_keys():
    keymaps = bpy.context.window_manager.keyconfigs.addon.keymaps
    return {item.type for each in keymaps for item in each.keymap_items if "supple" in item.idname}


def test_without_the_keys_a_live_curve_is_edited_and_moved_from_the_panel(preferences, pair):
    assert our_keys() == {"TAB", "G", "R", "S", "J", "V"}
    preferences.use_keys = False
    assert not our_keys()
    source, live = pair
    bpy.ops.curve.supple_jump()
    assert bpy.context.object == source
    nudge(source)
    source.location.x = 3
    update()
    assert_follows(live, source)
    assert live.matrix_world.translation.x == 3


@pytest.mark.parametrize(("typed", "tab"), [("Edit", "Edit"), (" ", "Supple")])
def test_the_tab(preferences, typed, tab):
    preferences.tab = typed
    panels = [getattr(bpy.types, name) for name in dir(bpy.types) if "VIEW3D_PT_supple" in name]
    assert {each.bl_category for each in panels if each.bl_region_type == "UI"} == {tab}


def test_the_button_in_hairs_sculpt_mode():
    select(hair := add_hair([LINE]))
    bpy.ops.object.mode_set(mode="SCULPT_CURVES")
    bpy.ops.curve.supple_subdivide()
    assert (hair.mode, len(lines_of(hair)[0])) == ("SCULPT_CURVES", 146)


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="Strokes can be read from 4.3")
def test_the_button_in_grease_pencils_draw_mode():
    select(pencil := add_pencil())
    add_strokes(pencil, [LINE])
    bpy.ops.object.mode_set(mode="PAINT_GREASE_PENCIL")
    bpy.ops.curve.supple_subdivide()
    (stroke,) = strokes_of(pencil.data.layers[0].frames[0].drawing)
    assert (pencil.mode, len(stroke)) == ("PAINT_GREASE_PENCIL", 146)


def test_on_macos_join_also_has_the_cmd_key(preferences, monkeypatch):
    monkeypatch.setattr("sys.platform", "darwin")
    preferences.use_keys = True
    monkeypatch.undo()
    items = bpy.context.window_manager.keyconfigs.addon.keymaps["Object Mode"].keymap_items
    joins = {(bool(each.ctrl), bool(each.oskey)) for each in items if each.type == "J"}
    assert joins == {(True, False), (False, True)}
