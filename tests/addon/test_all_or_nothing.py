"""Each writing step of each operator fails in turn, and the scene is then as it was."""

from contextlib import suppress
from itertools import count

import bpy
import pytest

from scripts.blender import add_box, add_curve, add_hanging_cable, add_mesh, select, update
from tests.addon.scenes import LINE, add_empty, add_hook, run, snapshot

STEPS = ("on_failure", "on_success", "created", "scratch", "obsolete")


def hooked_curve():
    add_hook(obj := add_curve(LINE), [3])
    select(obj)


def edges():
    select(add_mesh(LINE))


def two_boxes():
    add_box("Floor", (0, 0, -0.05), (4, 4, 0.1))
    select(add_box("Left", (-0.3, 0, 0.1), 0.2), add_box("Right", (0.3, 0, 0.1), 0.2))


def hanging_cable():
    two_boxes()
    select(add_hanging_cable(*bpy.context.selected_objects))


def drawn_cable():
    add_box("Floor", (0, 0, -0.05), (4, 4, 0.1))
    select(add_curve([(-0.3, 0, 0.1), (0, 0.1, 0.2), (0.3, 0, 0.1)]))


def keyed_camera():
    bpy.ops.object.camera_add()
    camera = bpy.context.scene.camera = bpy.context.object
    for frame, place in enumerate(LINE[:4]):
        camera.location = place
        camera.keyframe_insert("location", frame=1 + 20 * frame)
    camera.constraints.new("COPY_LOCATION").target = None
    bpy.context.scene.frame_set(1)


def path_and_keyed_camera():
    keyed_camera()
    select(add_curve(LINE))


def riding_camera():
    path_and_keyed_camera()
    bpy.ops.object.supple_camera_path(look_ahead=0.1, level=True)


def riding_camera_alone():
    riding_camera()
    select(bpy.context.scene.camera)


def live_pair():
    source = add_curve(LINE)
    source.data.bevel_depth = 0.1
    live = run(source, output="LIVE")
    add_empty().constraints.new("FOLLOW_PATH").target = source
    add_empty("Child").parent = live
    select(live)


def handles():
    select(run(add_curve(LINE), output="HANDLES", rule="FAIR"))


def edited_handles():
    handles()
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.select_all(action="SELECT")


CLICKS = [
    *(
        (hooked_curve, "curve.supple_subdivide", {"output": each})
        for each in ("REPLACE", "DUPLICATE", "LIVE")
    ),
    (hooked_curve, "curve.supple_subdivide", {"output": "HANDLES", "rule": "FAIR"}),
    pytest.param(
        hooked_curve,
        "curve.supple_subdivide",
        {"output": "MODIFIER", "tube": True},
        marks=pytest.mark.slow,
    ),
    (edges, "curve.supple_subdivide", {}),
    pytest.param(edges, "object.supple_modifier_add", {}, marks=pytest.mark.slow),
    (two_boxes, "curve.supple_cable_add", {}),
    (two_boxes, "curve.supple_cable_add", {"lay": True}),
    (two_boxes, "curve.supple_cable_add", {"attach": True}),
    (hanging_cable, "curve.supple_cable_make_editable", {}),
    (drawn_cable, "curve.supple_lay", {}),
    (keyed_camera, "object.supple_camera_path", {}),
    (hooked_curve, "object.supple_camera_path", {}),
    (path_and_keyed_camera, "object.supple_camera_path", {"look_ahead": 0.2}),
    (riding_camera, "object.supple_camera_path", {"frame_end": 90, "look_ahead": 0.3}),
    (riding_camera_alone, "object.supple_camera_path", {}),
    (live_pair, "curve.supple_apply", {}),
    (live_pair, "curve.supple_remove", {}),
    (live_pair, "curve.supple_hand_over", {}),
    (handles, "curve.supple_handles_end", {}),
    (edited_handles, "curve.supple_handles_set", {}),
]


def differences(old, new, path=""):
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old.keys() | new.keys():
            yield from differences(old.get(key), new.get(key), f"{path}.{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        yield from differences(dict(enumerate(old)), dict(enumerate(new)), path)
    elif old != new:
        yield f"{path}: {old!s:.40} became {new!s:.40}"


def fail_at_step(monkeypatch, changes, number):
    """Let the recording of one step fail. The last step is the end of the whole change."""
    steps = count()

    def failing(method):
        def fail_after(*args):
            result = method(*args)
            if next(steps) == number:
                raise ZeroDivisionError
            return result

        return fail_after

    for name in STEPS:
        monkeypatch.setattr(changes, name, failing(getattr(changes, name)))
    keep, may_fail = changes._keep, failing(lambda: None)
    monkeypatch.setattr(changes, "_keep", lambda self: (may_fail(), keep(self)))


@pytest.mark.parametrize(
    ("make_scene", "operator", "options"),
    CLICKS,
    ids=lambda each: getattr(each, "__name__", str(each)),
)
def test_a_failure_changes_nothing(
    module, monkeypatch, tracebacks, capfd, make_scene, operator, options
):
    make_scene()
    update()
    before, (group, name) = snapshot(), operator.split(".")
    for number in count():
        with monkeypatch.context() as patch, suppress(RuntimeError):
            fail_at_step(patch, module("blend.rollback").Changes, number)
            assert getattr(getattr(bpy.ops, group), name)(**options) == {"FINISHED"}
            break
        assert "ZeroDivisionError" in tracebacks.pop()
        update()
        assert list(differences(before, snapshot())) == [], number
    capfd.readouterr()
    assert number > 0


def test_a_bug_is_not_shown_as_advice(module, monkeypatch, tracebacks, capfd):
    def fail(*_args):
        raise ValueError("Singular matrix")

    monkeypatch.setattr(module("outputs.planning"), "make_plans", fail)
    with pytest.raises(RuntimeError, match="Traceback"):
        run(add_curve(LINE))
    assert "Cannot refine" not in tracebacks.pop()
    capfd.readouterr()
