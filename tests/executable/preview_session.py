"""The preview follows the selection, the options and a drag, and steps back for large work."""

import sys
from pathlib import Path

import bpy
import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from core import subdivide  # noqa: E402
from scripts import shapes  # noqa: E402
from scripts.blender import (  # noqa: E402
    add_curve,
    add_hair,
    add_spline,
    addon_module,
    lines_of,
    select,
)
from tests.addon.scenes import LINE, LOOP  # noqa: E402
from tests.executable import robot  # noqa: E402

FOLDER = Path(sys.argv[-1])
overlay, preview = addon_module("ui.overlay"), addon_module("subdivide.preview")
draw_lines, drawn = overlay.draw_lines, []


def record_and_draw(pairs, *looks):
    drawn.append(pairs)
    draw_lines(pairs, *looks)


def show(obj):
    bpy.data.batch_remove([each for each in bpy.data.objects if each != obj])
    select(obj)
    robot.undo_push()
    yield from robot.pause(0.5)


def assert_drawn(points, **options):
    np.testing.assert_allclose(drawn[-1][:, 0], subdivide(points, **options), atol=1e-4)


def poly_curve():
    yield from show(obj := add_curve(LOOP, cyclic=True))
    assert_drawn(LOOP, cyclic=True)
    yield from robot.screenshot(FOLDER, "preview")
    yield from robot.enter_digit((yield from robot.find("UI", "rho")), 0)
    assert_drawn(LOOP, cyclic=True, rho=0)

    yield from robot.key("TAB")
    x, y = robot.on_screen(LOOP[3])
    yield from robot.click((x, y))
    yield from robot.press("G", (x, y))
    for rise in (20, 40, 60):
        yield from robot.move(x, y + rise)
        yield from robot.pause(0.5)  # A busy machine may make it wait.
        assert_drawn(lines_of(obj)[0], cyclic=True, rho=0)
    yield from robot.screenshot(FOLDER, "preview-drag")
    yield from robot.press("LEFTMOUSE", (x, y + 60))
    yield from robot.key("TAB")

    yield from robot.push("supple_subdivide")
    yield from robot.screenshot(FOLDER, "preview-smooth")
    with robot.inside():
        assert preview.current_outlook(bpy.context).is_smooth
    bpy.context.window_manager.supple_curves.reset()


def is_drawn():
    drawn.clear()
    overlay.redraw()
    yield from robot.wait()
    return bool(drawn)


def turning_it_off():
    yield from show(add_curve(LINE))
    for is_on in (False, True):
        yield from robot.push("supple_preview", across=0.82)
        assert (yield from is_drawn()) == is_on
    for tab in ("Item", "Supple"):
        robot.region("UI").active_panel_category = tab
        assert (yield from is_drawn()) == (tab == "Supple")


def other_kinds():
    add_spline((obj := add_curve()).data, LINE, "NURBS").use_endpoint_u = True
    yield from show(obj)
    assert len(drawn[-1]) == 145
    yield from robot.screenshot(FOLDER, "preview-nurbs")
    yield from show(add_hair(shapes.wander(0, 30, 6, 3) * 0.6 + (4, 1, 0)))
    assert len(drawn[-1]) == 30 * 81
    yield from robot.screenshot(FOLDER, "preview-hair")


def maps():
    spots = np.indices((100, 100)).reshape(2, -1).T / (12, 20)
    yield from show(add_curve(*(LINE[:, :2] / 150 + spot for spot in spots)))
    assert not len(drawn[-1])
    yield from robot.screenshot(FOLDER, "preview-map")

    yield from show(obj := add_curve(*(LINE[:, :2] / 50 + spot for spot in spots[::6])))
    yield from robot.pause(1)
    assert len(drawn[-1])
    obj.location.x += 0.1
    yield from robot.wait(1)
    assert preview.is_waiting()
    assert not len(drawn[-1])
    yield from robot.pause(1.5)
    assert len(drawn[-1])
    yield from robot.screenshot(FOLDER, "preview-slow")


def session():
    overlay.draw_lines = record_and_draw
    yield from robot.start((5.2, 0.4, 0), 11.5)
    for part in (poly_curve, turning_it_off, other_kinds, maps):
        yield from part()


robot.play(session())
