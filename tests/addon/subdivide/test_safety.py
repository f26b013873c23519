"""Refusals and failures change nothing. Undo, redo and reopening give back what they should."""

import tracemalloc

import bpy
import numpy as np
import pytest

from scripts import shapes
from scripts.blender import add_curve, add_hair, lines_of, select
from tests.addon.scenes import LINE, add_rigged, reopen, run, snapshot

OUTPUTS = ["REPLACE", "DUPLICATE", "LIVE"]


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
def test_a_nan_in_the_last_of_ten_objects(output, mode):
    objects = [add_curve(LINE, LINE, name=f"Curve {index}") for index in range(10)]
    select(*objects)
    bpy.ops.object.mode_set(mode=mode)
    if mode == "EDIT":
        bpy.ops.curve.select_all(action="SELECT")
    objects[-1].data.splines[1].points[3].co.y = np.nan
    before = repr(snapshot())
    with pytest.raises(RuntimeError, match="'Curve 9'.* point 3 of spline 1 is NaN"):
        run(output=output)
    assert repr(snapshot()) == before


@pytest.mark.parametrize("output", OUTPUTS)
def test_too_many_points_in_all_objects_together(output):
    objects = [add_curve(shapes.wander(seed, 7000, 3)) for seed in range(2)]
    with pytest.raises(RuntimeError, match="Too many points.*50,000,000"):
        run(*objects, depth=12, output=output)
    assert [len(lines_of(obj)[0]) for obj in bpy.data.objects] == [7000, 7000]
    assert len(bpy.data.curves) == 2


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.filterwarnings("ignore:Live curve.*injected")
def test_a_failure_at_any_write(module, monkeypatch, output):
    """Fail the first bulk write, then the second, and so on until there is none left."""
    field = module("blend.bulk").Field
    write_ranges, countdown = field.write_ranges, [0]

    def failing(*args):
        countdown[0] -= 1
        if countdown[0] == 0:
            raise MemoryError("injected")
        write_ranges(*args)

    objects = [add_rigged("A"), add_hair([LINE, LINE]), add_rigged("B")]
    objects[0].data.copy().use_fake_user = True  # So that its action is shared.
    select(*objects)
    before = snapshot()
    monkeypatch.setattr(field, "write_ranges", failing)
    pipeline = module("subdivide.run")
    for failures in range(1000):
        countdown[0] = failures + 1
        try:
            pipeline.subdivide_objects(
                objects,
                pipeline.ObjectOptions(depth=1),
                module("outputs.table").OUTPUTS[output.lower()],
            )
            break
        except MemoryError:
            assert snapshot() == before
    assert 20 < failures < 999


def leave_edit_mode_and_look():
    bpy.ops.object.mode_set(mode="OBJECT")
    return snapshot()


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("mode", ["OBJECT", "EDIT"])
@pytest.mark.parametrize("kind", ["curve", "hair"])
@pytest.mark.parametrize("steps", ["undo", "undo redo", "undo again", "reopen"])
def test_undo_redo_and_reopen(output, mode, kind, steps, tmp_path):
    if (kind, output) == ("hair", "LIVE"):
        output = "REPLACE"

    def start():
        bpy.ops.wm.read_homefile(use_empty=True)
        select(add_rigged() if kind == "curve" else add_hair([LINE]))
        bpy.context.view_layer.update()
        bpy.ops.ed.undo_push(message="Start")
        if mode == "EDIT":
            bpy.ops.object.editmode_toggle("EXEC_DEFAULT", True)

    def press(depth):
        # The second argument asks for an undo step, as a click does.
        bpy.ops.curve.supple_subdivide("EXEC_DEFAULT", True, output=output, depth=depth)

    start()
    if steps != "undo":
        press(2)
    expected = leave_edit_mode_and_look()

    start()
    press(3 if steps == "undo again" else 2)
    actions = {"undo": bpy.ops.ed.undo, "redo": bpy.ops.ed.redo, "again": lambda: press(2)}
    for step in steps.split():
        actions.get(step, lambda: reopen(tmp_path))()
    assert bpy.context.active_object.mode == mode
    assert leave_edit_mode_and_look() == expected


@pytest.mark.parametrize("output", ["REPLACE", "LIVE"])
def test_too_many_points_are_refused_before_lines_are_kept_apart(output):
    line = shapes.wander(0, 200, 2)
    select(*(add_curve(line + (0, 500 * row)) for row in range(200)))
    tracemalloc.start()
    try:
        with pytest.raises(RuntimeError, match="too many points"):
            run(depth=12, apart=True, output=output)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()
