"""Tick Max Distance and drag its length, on four shapes that swing too wide."""

import sys
from pathlib import Path

import bpy
import numpy as np

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from core import subdivide  # noqa: E402
from scripts import shapes  # noqa: E402
from scripts.blender import add_curve, in_3d, lines_of, select  # noqa: E402
from tests.executable import robot  # noqa: E402

FOLDER = Path(sys.argv[-1])
SHAPES = [
    (shapes.VASE / 50 + (-6, -3), False),
    (shapes.TAPER / 100 + (-4.3, 2), False),
    (shapes.OUT_AND_BACK / 70 + (-4, -3), False),
    (shapes.rounded_box(4, 2.4, 0.4, 3) + (1, -1), True),
]


def drag(name, pixels, steps):
    x, y = yield from robot.find("UI", name)
    yield from robot.press("LEFTMOUSE", (x, y), ("PRESS",))
    for step in range(1, steps + 1):
        yield from robot.move(x + pixels * step / steps, y)
        yield from robot.pause(0.5)
        yield from robot.screenshot(FOLDER, f"distance-drag-{step}")
    yield from robot.press("LEFTMOUSE", (x + pixels, y), ("RELEASE",))


def session():
    yield from robot.start((0.5, 0, 0), 13)
    objects = [add_curve(points, cyclic=cyclic) for points, cyclic in SHAPES]
    select(*objects)
    robot.undo_push()
    settings = bpy.context.window_manager.supple_curves
    settings.rule = "FAIR"
    yield from robot.pause(0.5)
    yield from robot.screenshot(FOLDER, "distance-off")
    yield from robot.click((yield from robot.find("UI", "use_max_distance", across=0.47)))
    with robot.inside():
        first = settings.max_distance
    yield from drag("max_distance", -78, 3)
    limit = settings.max_distance
    assert 0 < limit < first, (limit, first)
    yield from robot.push("supple_subdivide")
    for obj, (points, cyclic) in zip(objects, SHAPES, strict=True):
        expected = subdivide(in_3d(points), cyclic=cyclic, rule="fair", max_distance=limit)
        np.testing.assert_allclose(lines_of(obj)[0], expected, atol=1e-3)


robot.play(session())
