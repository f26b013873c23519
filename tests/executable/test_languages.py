"""Blender translates the names of what is new. Only the executable has the translations."""

import pytest

SCRIPT = """
import bpy
from bl_ext.user_default.supple_curves import subdivide_object

view = bpy.context.preferences.view
view.language, view.use_translate_new_dataname = "{language}", True
assert bpy.app.translations.pgettext_data("Geometry") != "Geometry"
for output in ("replace", "duplicate", "live", "handles", "modifier"):
    bpy.ops.curve.primitive_nurbs_path_add()
    bpy.context.object.data.splines[0].points[2].co.y = 1
    if output != "modifier":
        bpy.context.object.shape_key_add()
    obj = subdivide_object(bpy.context.object, rule="fair", output=output)
    shown = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    print("Points:", len(shown.to_mesh().vertices))
bpy.data.objects["Camera"].select_set(True)
bpy.ops.curve.supple_cable_add(attach=True)
shown = bpy.context.object.evaluated_get(bpy.context.evaluated_depsgraph_get())
print("Points:", len(shown.to_mesh().vertices))
"""


@pytest.mark.parametrize("language", ["de_DE", "ja_JP"])
def test_every_output_in_another_language(script, language):
    lines = script(SCRIPT.format(language=language)).splitlines()
    assert [int(line[7:]) for line in lines if line.startswith("Points:")] == [
        65,
        65,
        65,
        49,
        65,
        1200,
    ]
