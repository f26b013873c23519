"""The benchmark's trials in Blender. Each builds a fresh scene and returns the work to time."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import partial
from io import StringIO
from pathlib import Path
from statistics import median
from typing import Any, cast

import bpy
import numpy as np
from mathutils.bvhtree import BVHTree

from core import subdivide
from core.base.arrays import Floats

from .. import shapes
from ..blender import (
    add_box,
    add_curve,
    add_hair,
    add_hanging_cable,
    add_mesh,
    add_resampling,
    add_spline,
    addon_module,
    in_3d,
    install,
    select,
    update,
)
from ..showcase import desk


def start(zip_file: Path) -> str:
    with redirect_stdout(StringIO()):
        install(zip_file)
    return str(bpy.app.version_string)


@dataclass(frozen=True)
class Work:
    lines: list[Floats]
    depth: int
    cyclic: bool = False

    def on_splines(self) -> Callable[[], None]:
        self._add_splines()
        return self._ours

    def on_hair(self) -> Callable[[], None]:
        obj = self._add_hair()
        select(obj)
        hair = obj.data
        radii = np.linspace(1, 0.1, len(hair.points), dtype=np.float32)
        hair.attributes.new("radius", "FLOAT", "POINT").data.foreach_set("value", radii)
        update()
        return self._ours

    def built_in(self) -> Callable[[], None]:
        def work() -> None:
            bpy.ops.object.mode_set(mode="EDIT")
            bpy.ops.curve.subdivide(number_cuts=2**self.depth - 1)
            bpy.ops.curve.smooth()
            bpy.ops.object.mode_set(mode="OBJECT")
            update()

        self._add_splines()
        return work

    def read_and_write(self) -> Callable[[], None]:
        """All that the points hold is read, and ready-made positions are written."""

        def work() -> None:
            for spline in bpy.context.object.data.splines:
                points = spline.points
                for name, values in old.items():
                    points.foreach_get(name, values)
                points.foreach_set("select", unselected)
                points.add(len(line) - size)
                points.foreach_set("co", new)
            update()

        size, line = len(self.lines[0]), subdivide(self.lines[0], self.depth)
        kinds: dict[str, Any] = {"select": np.bool_, "hide": np.int16}
        kinds |= dict.fromkeys(("radius", "tilt", "weight_softbody"), np.float32)
        old = {name: np.empty(size, kind) for name, kind in kinds.items()}
        old["co"], unselected = np.empty(4 * size, np.float32), np.zeros(size, bool)
        new = np.column_stack([line, np.ones(len(line))]).astype(np.float32).ravel()
        self._add_splines()
        return work

    def geometry_nodes(self) -> Callable[[], None]:
        obj = self._add_hair()
        for name, kind, value in (
            ("resolution", "INT", 2**self.depth),
            ("cyclic", "BOOLEAN", self.cyclic),
        ):
            obj.data.attributes.new(name, kind, "CURVE").data.foreach_set(
                "value", [value] * len(self.lines)
            )
        # Only the very first evaluation does the work. Later ones find it in a cache.
        add_resampling(obj)
        return update

    def modifier(self, rule: str) -> Callable[[], None]:
        obj = self._add_hair()
        modifier = obj.modifiers.new("Supple Curves", "NODES")
        modifier.node_group = _append("SMOOTHING")
        set_input = addon_module("nodes.inputs").set_input
        set_input(modifier, "Rule", rule)
        set_input(modifier, "Depth", self.depth)
        return update

    def _ours(self) -> None:
        press(depth=self.depth)

    def _add_splines(self) -> None:
        bpy.ops.wm.read_homefile(use_empty=True)
        obj = add_curve(*self.lines, cyclic=self.cyclic)
        for spline in obj.data.splines:
            spline.points.foreach_set("select", np.ones(len(spline.points), dtype=bool))
        select(obj)
        update()

    def _add_hair(self) -> Any:
        bpy.ops.wm.read_homefile(use_empty=True)
        return add_hair(self.lines)


def other_input(kind: str, line: Floats) -> Callable[[], None]:
    """The button on a Bézier or weighted NURBS by its shape, or on mesh edges."""
    bpy.ops.wm.read_homefile(use_empty=True)
    obj = add_mesh(line) if kind == "mesh edges" else add_curve()
    if kind == "NURBS":
        # In parts, because Blender takes quadratic time to draw one.
        for part in np.array_split(line, -(-len(line) // 3125)):
            spline = add_spline(obj.data, part, "NURBS")
            spline.points.foreach_set("weight", np.resize(np.array([1, 2], np.float32), len(part)))
    elif kind == "Bézier":
        spline = obj.data.splines.new("BEZIER")
        spline.bezier_points.add(len(line) - 1)
        for name, side in (("co", 0), ("handle_left", -1), ("handle_right", 1)):
            spline.bezier_points.foreach_set(
                name, in_3d(line + side * np.gradient(line, axis=0) / 3).ravel()
            )
    for spline in getattr(obj.data, "splines", ()):
        spline.resolution_u = 1
    select(obj)
    return partial(press, depth=2, curved="SHAPE")


def on_poly(line: Floats, **options: object) -> Callable[[], None]:
    bpy.ops.wm.read_homefile(use_empty=True)
    select(add_curve(line))
    return partial(press, **options)


def press(**options: object) -> None:
    operators: Any = bpy.ops.curve
    with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
        operators.supple_subdivide(**options)
    update()


def first_click(group: str) -> Callable[[], None]:
    """The first modifier or plugged cable in a file, until it shows."""
    bpy.ops.wm.read_homefile(use_empty=True)
    if group == "SMOOTHING":
        return on_poly(shapes.WHALE, output="MODIFIER")
    ends = add_box("Left", (-1, 0, 0), 0.2), add_box("Right", (1, 0, 0), 0.2)

    def work() -> None:
        add_hanging_cable(*ends)
        update()

    return work


def appending(group: str) -> Callable[[], object]:
    bpy.ops.wm.read_homefile(use_empty=True)
    return partial(_append, group)


def _append(group: str) -> Any:
    shipped = getattr(addon_module("nodes.shipped"), group)
    libraries: Any = bpy.data.libraries
    with libraries.load(str(shipped.file((4, 2)))) as (_, wanted):
        wanted.node_groups = [shipped.name]
    return wanted.node_groups[0]


def cable_edit() -> Callable[[], None]:
    """The scene update after one end of a cable has moved, over a desk of 10,000 faces."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=100, y_subdivisions=100)
    ends = add_box("Left", (-0.7, 0, 0.1), 0.2), add_box("Right", (0.7, 0, 0.1), 0.2)
    with redirect_stdout(StringIO()):
        add_hanging_cable(*ends)
    update()
    ends[1].location.x -= 0.1
    return update


def laid_cable(number: int) -> Callable[[], object]:
    """Add one of the desk's cables, after those before it."""
    bpy.ops.wm.read_homefile(use_empty=True)
    desk.furnish()
    for cable in desk.CABLES[:number]:
        desk.add_cable(cable)
    return partial(desk.add_cable, desk.CABLES[number])


def on_many_faces(side: int, lays: bool, distance: float = 0.0) -> Callable[[], object]:
    """Lay a cable over a grid of `side`² faces that is `distance` away, or build its BVH tree."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.mesh.primitive_grid_add(
        x_subdivisions=side, y_subdivisions=side, location=(distance, 0, 0)
    )
    grid, operators = bpy.context.object, cast(Any, bpy.ops.curve)
    add_box("Floor", (0, 0, -0.06), (3, 3, 0.1))
    select(add_box("Left", (-0.7, 0, 0.1), 0.2), add_box("Right", (0.7, 0, 0.1), 0.2))
    if lays:
        return partial(operators.supple_cable_add, lay=True)
    return partial(BVHTree.FromObject, grid, bpy.context.evaluated_depsgraph_get())


def side_by_side(count: int) -> Callable[[], object]:
    """Lay down so many cables that are drawn beside each other."""
    bpy.ops.wm.read_homefile(use_empty=True)
    add_box("Floor", (0, 0, -0.05), (6, 6, 0.1))
    arch = np.array([(-1, 0, 0), (-0.5, 0.05, 0.2), (0.5, -0.05, 0.2), (1, 0, 0)])
    select(obj := add_curve(*(arch + (0, 0.03 * number, 0) for number in range(count))))
    obj.data.bevel_depth = 0.004
    return cast(Callable[[], object], cast(Any, bpy.ops.curve).supple_lay)


def among_instances(side: int, distance: float) -> Callable[[], object]:
    """Lay a cable over `side`² instances of 5,000 faces, in a field that is `distance` away."""
    lay = on_many_faces(2, lays=True)
    ends = bpy.context.selected_objects
    bpy.ops.mesh.primitive_uv_sphere_add(segments=100, ring_count=50, radius=0.01)
    pebble: Any = bpy.context.object
    bpy.ops.mesh.primitive_grid_add(
        x_subdivisions=side - 1, y_subdivisions=side - 1, size=4, location=(distance, 0, 0)
    )
    pebble.parent = bpy.context.object
    pebble.parent.instance_type = "VERTS"
    select(*ends)
    update()
    return lay


def live_edit(line: Floats, **options: object) -> Callable[[], None]:
    """The scene update after one point of a source has moved."""
    (source,) = _live_curves([line], **options)
    _nudge(source)
    return update


def preview_edit(line: Floats) -> Callable[[], None]:
    """The scene update and the preview's lines, after one point of a selected curve has moved."""
    bpy.ops.wm.read_homefile(use_empty=True)
    select(obj := add_curve(line, cyclic=True))
    _nudge(obj)

    def work() -> None:
        update()
        addon_module("subdivide.preview").current_outlook(bpy.context)

    return work


def handler_seconds(count: int, repeats: int, **options: object) -> tuple[float, float]:
    """The time inside our handlers for one edit, and for one frame, among `count` live curves."""
    line = shapes.evenly(shapes.WHALE, 200) if options else shapes.WHALE
    source = _live_curves([line] * count, **options)[count // 2]
    edits, frames = [], []
    with _stopwatch() as laps:
        for frame in range(repeats):
            _nudge(source)
            update()
            edits.append(sum(laps))
            laps.clear()
            bpy.context.scene.frame_set(frame + 2)
            frames.append(sum(laps))
            laps.clear()
    return median(edits), median(frames)


def _nudge(obj: Any) -> None:
    spline = obj.data.splines[0]
    (spline.bezier_points or spline.points)[0].co.z += 0.1


@contextmanager
def _stopwatch() -> Iterator[list[float]]:
    laps: list[float] = []

    def timed(handler: Any) -> Any:
        def call(scene: object, depsgraph: object) -> None:
            start = time.perf_counter()
            handler(scene, depsgraph)
            laps.append(time.perf_counter() - start)

        return call

    events: Any = (bpy.app.handlers.depsgraph_update_post, bpy.app.handlers.frame_change_post)
    originals = [list(event) for event in events]
    for event in events:
        event[:] = map(timed, event)
    yield laps
    for event, handlers in zip(events, originals, strict=True):
        event[:] = handlers


def _live_curves(lines: list[Floats], **options: object) -> list[Any]:
    bpy.ops.wm.read_homefile(use_empty=True)
    sources = [add_curve(line, cyclic=True) for line in lines]
    select(*sources)
    press(**{"output": "LIVE", **options})
    return sources
