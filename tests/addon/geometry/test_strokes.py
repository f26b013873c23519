"""Grease Pencil."""

import itertools
import sys

import bpy
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from core import subdivide
from scripts.blender import (
    add_curve,
    add_pencil,
    add_resampling,
    add_strokes,
    evaluated,
    in_3d,
    lines_of,
    select,
    strokes_of,
)
from scripts.measuring.measures import distances
from scripts.shapes import shaky_line
from tests.addon.scenes import LINE, LOOP, reopen, run, values

pytestmark = pytest.mark.skipif(bpy.app.version < (4, 3), reason="strokes are read from 4.3")


def sizes(obj):
    return {
        (layer.name, frame.frame_number): [len(line) for line in strokes_of(frame.drawing)]
        for layer in obj.data.layers
        for frame in layer.frames
    }


def refined(obj):
    return {key for key, each in sizes(obj).items() if each != [len(LINE)]}


def drawing_of(obj):
    return obj.data.layers[0].frames[0].drawing


def put(drawing, name, kind, domain, key, data):
    attribute = drawing.attributes.get(name) or drawing.attributes.new(name, kind, domain)
    attribute.data.foreach_set(key, np.ravel(data))


@pytest.fixture
def film():
    """Five layers with three frames each. Only A and B are open."""
    obj = add_pencil()
    for name in ("A", "B", "Hidden", "Locked", "Grouped"):
        for frame in (1, 5, 9):
            add_strokes(obj, [LINE], name, frame)
    layers, group = obj.data.layers, obj.data.layer_groups.new("Group")
    layers.move_to_layer_group(layers["Grouped"], group)
    layers["Hidden"].hide = layers["Locked"].lock = group.lock = True
    bpy.context.scene.frame_set(6)
    select(obj)
    return obj


def test_the_current_frame_of_open_layers(film, printed, tmp_path):
    run(rule="FAIR")
    assert "Refined 2 strokes in 1 object, from 20 to 290 points" in printed()
    reopen(tmp_path)
    film = bpy.data.objects["Pencil"]
    assert refined(film) == {("A", 5), ("B", 5)}
    (line,) = strokes_of(film.data.layers["B"].frames[1].drawing)
    assert_allclose(line, subdivide(LINE, rule="fair"), atol=1e-5)


@pytest.mark.parametrize("several", [False, True])
def test_multi_frame_editing(film, several):
    bpy.context.scene.tool_settings.use_grease_pencil_multi_frame_editing = several
    for layer in film.data.layers:
        for frame in layer.frames:
            frame.select = frame.frame_number == 9 and layer.name != "B"
    run(junctions=True, apart=True)
    assert refined(film) == {("A", 5), ("B", 5)} | ({("A", 9)} if several else set())


@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_undo(film, mode):
    before = sizes(film)
    bpy.ops.object.mode_set(mode=mode)
    bpy.ops.ed.undo_push()
    bpy.ops.curve.supple_subdivide("EXEC_DEFAULT", True)
    after = sizes(film)
    bpy.ops.ed.undo()
    assert sizes(bpy.data.objects["Pencil"]) == before != after
    bpy.ops.ed.redo()
    assert sizes(bpy.data.objects["Pencil"]) == after


def test_the_selection_in_edit_mode(film, supple):
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.grease_pencil.select_all(action="DESELECT")
    drawing = film.data.layers["A"].frames[1].drawing
    put(drawing, ".selection", "BOOLEAN", "POINT", "value", np.arange(10) < 4)
    supple.subdivide_object(film, 2)
    assert (film.mode, refined(film), sizes(film)["A", 5]) == ("EDIT", {("A", 5)}, [14 + 6])
    drawing = film.data.layers["A"].frames[1].drawing
    assert values(drawing.attributes[".selection"].data, "value").sum() == 14


def test_a_duplicate_leaves_the_original(film):
    copy = run(output="DUPLICATE")
    assert (refined(film), refined(copy)) == (set(), {("A", 5), ("B", 5)})


def test_all_that_a_stroke_has_survives():
    obj = add_pencil()
    drawing, count = add_strokes(obj, [LINE, LOOP, LINE]), 2 * len(LINE) + len(LOOP)
    for name in ("Ink", "Fill", "Locked"):
        obj.data.materials.append(bpy.data.materials.new(name))
        bpy.data.materials.create_gpencil_data(obj.data.materials[-1])
    obj.data.materials[2].grease_pencil.lock = True
    ramp = np.linspace(0.1, 0.9, count)
    put(drawing, "radius", "FLOAT", "POINT", "value", ramp)
    put(drawing, "opacity", "FLOAT", "POINT", "value", 1 - ramp)
    put(drawing, "vertex_color", "FLOAT_COLOR", "POINT", "color", np.outer(ramp, (1, 0, 0, 1)))
    per_stroke = {
        "material_index": ("INT", "value", [0, 1, 2]),
        "cyclic": ("BOOLEAN", "value", [False, True, False]),
        "fill_opacity": ("FLOAT", "value", [1, 0.5, 0.25]),
        "fill_id": ("INT", "value", [0, 7, 0]),
        "fill_color": ("FLOAT_COLOR", "color", np.eye(4)[:3]),
    }
    for name, (kind, key, data) in per_stroke.items():
        put(drawing, name, kind, "CURVE", key, data)

    drawing = drawing_of(run(obj, rule="FAIR", depth=2))

    expected = [subdivide(LINE, 2, rule="fair"), subdivide(LOOP, 2, rule="fair", cyclic=True), LINE]
    assert_allclose(np.vstack(strokes_of(drawing)), np.vstack(expected), atol=1e-5)
    radius = values(drawing.attributes["radius"].data, "value")
    assert_allclose(radius[:37:4], ramp[:10], atol=1e-6)
    assert_allclose(values(drawing.attributes["opacity"].data, "value"), 1 - radius, atol=1e-6)
    assert_allclose(
        values(drawing.attributes["vertex_color"].data, "color")[:, 0], radius, atol=1e-6
    )
    for name, (_, key, data) in per_stroke.items():
        assert_array_equal(values(drawing.attributes[name].data, key), data)


@pytest.mark.parametrize("options", [{"tolerance": 0.01}, {"spline_type": "BEZIER"}], ids=str)
def test_a_shaky_stroke_is_steadied_and_thinned(options):
    obj = add_pencil()
    add_strokes(obj, [shaky_line()])
    (line,) = strokes_of(drawing_of(run(obj, denoise=0.5, **options)))
    assert len(line) < (20 if "spline_type" in options else 60)
    add_resampling(obj)
    (drawn,) = strokes_of(drawing_of(evaluated(obj)))
    assert len(drawn) >= 30
    assert distances(drawn.astype(float), in_3d(shaky_line(0)).astype(float)).max() < 0.08


def test_a_layers_transform_counts_in_world_space():
    obj = add_pencil()
    add_strokes(obj, [LINE])
    obj.data.layers[0].scale = (3, 1, 1)
    (line,) = strokes_of(drawing_of(run(obj, world=True)))
    assert_allclose(line * (3, 1, 1), subdivide(LINE * (3, 1, 1)), atol=1e-5)


def test_vertex_weights_are_refused_by_name(film):
    film.vertex_groups.new(name="Arm")
    with pytest.raises(RuntimeError, match="vertex group 'Arm'.*Set Output to Modifier"):
        run()
    assert not refined(film)


def test_a_failure_half_way_changes_nothing(film, module, monkeypatch, tracebacks, capfd):
    strands, calls = module("geometry.strands"), []
    write = strands.write_strokes

    def failing(*args):
        write(*args)
        calls.append(args)
        if len(calls) == 2:
            raise ValueError("out of order")

    monkeypatch.setattr(strands, "write_strokes", failing)
    with pytest.raises(RuntimeError, match="out of order"):
        run()
    assert not refined(film)
    assert_array_equal(strokes_of(film.data.layers["A"].frames[1].drawing)[0], LINE)
    tracebacks.clear()
    capfd.readouterr()


def test_a_script_takes_strokes_only_by_themselves(film, printed):
    curve = run(add_curve(LINE), film)
    assert (len(lines_of(curve)[0]), refined(film)) == (146, set())
    assert "Left 1 object of another type" in printed()


def test_nothing_to_refine_says_why(film, printed):
    assert bpy.ops.curve.supple_subdivide(output="LIVE") == {"CANCELLED"}
    assert "strokes cannot be live" in printed()
    bpy.context.scene.frame_set(0)
    assert bpy.ops.curve.supple_subdivide() == {"CANCELLED"}
    assert "no strokes on a visible, unlocked layer" in printed()


def test_the_command_line_takes_it_by_name(film, module, tmp_path):
    source, target = str(tmp_path / "in.blend"), str(tmp_path / "out.blend")
    bpy.ops.wm.save_as_mainfile(filepath=source)
    assert module("cli").main([source, "-o", target, "--object", "Pencil"]) == 0
    bpy.ops.wm.open_mainfile(filepath=target)
    assert refined(bpy.data.objects["Pencil"]) == {("A", 5), ("B", 5)}


@pytest.mark.parametrize("domain", ["POINT", "CURVE"])
def test_string_attributes_are_kept(domain):
    drawing = add_strokes(obj := add_pencil(), [LINE, LOOP])
    drawing.attributes.new("tag", "STRING", domain).data[0].value = text = b"rim"
    run(obj)
    assert drawing_of(obj).attributes["tag"].data[0].value == text


def add_style(obj):
    material = bpy.data.materials.new("Ink")
    bpy.data.materials.create_gpencil_data(material)
    obj.data.materials.append(material)
    return material.grease_pencil


def test_a_locked_material_is_named(printed):
    add_strokes(obj := add_pencil(), [LINE])
    add_style(obj).lock = True
    select(obj)
    assert bpy.ops.curve.supple_subdivide() == {"CANCELLED"}
    assert "Nothing to refine. Left 1 stroke whose material is locked or hidden" in printed()


def texture_coordinates(drawing, points):
    """Of points in the XY plane, under the fill of a stroke that runs anticlockwise."""
    first, second = strokes_of(drawing)[0][:2, :2] @ (1, 1j)
    stored = {each.name: each.data[0] for each in drawing.attributes}
    local = (points @ (1, 1j) - first) * abs(second - first) / (second - first)
    turned = local / stored["uv_scale"].vector[0] * np.exp(1j * stored["uv_rotation"].value)
    return turned + complex(*stored["uv_translation"].vector)


@pytest.mark.parametrize("options", [{}, {"rule": "FAIR"}, {"spline_type": "BEZIER"}], ids=str)
def test_a_gradient_fill_stays_in_place(options):
    drawing = add_strokes(obj := add_pencil(), [[(0, 0), (3, 0), (3, 2), (0, 2)]])
    add_style(obj).fill_style = "GRADIENT"
    put(drawing, "cyclic", "BOOLEAN", "CURVE", "value", [True])
    put(drawing, "uv_rotation", "FLOAT", "CURVE", "value", [0.3])
    put(drawing, "uv_translation", "FLOAT2", "CURVE", "vector", [0.1, 0.2])
    put(drawing, "uv_scale", "FLOAT2", "CURVE", "vector", [2.0, 2.0])
    spots = np.array([(1, 1), (2, 0.5), (2, 1.5)])
    before = texture_coordinates(drawing, spots)
    run(obj, **options)
    assert_allclose(texture_coordinates(drawing_of(obj), spots), before, atol=1e-5)


def test_the_work_per_keyframe_does_not_grow_with_their_number():
    def lines_run(keyframes):
        obj, counter = add_pencil(), itertools.count()
        for frame in range(keyframes):
            add_strokes(obj, [LINE], frame=frame)
        for frame in obj.data.layers[0].frames:
            frame.select = True
        select(obj)

        def trace(frame, *_):
            next(counter)
            return trace if frame.f_code.co_filename.endswith("strokes.py") else None

        sys.settrace(trace)
        try:
            run(depth=1)
        finally:
            sys.settrace(None)
        return next(counter)

    bpy.context.scene.tool_settings.use_grease_pencil_multi_frame_editing = True
    assert lines_run(300) < 10.1 * lines_run(30)
