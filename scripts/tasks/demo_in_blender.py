"""The half of the demo that runs inside Blender."""

import json
import sys
from collections.abc import Callable, Iterable
from itertools import pairwise
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils.geometry import interpolate_bezier

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from scripts.blender import evaluated, install, lines_of  # noqa: E402
from scripts.showcase import scenes  # noqa: E402


def main(zip_file: str, source: str, target: str, *options: str) -> int:
    work = Path(zip_file).parent
    cli = install(Path(zip_file)).addon.cli
    is_gallery = not (source or options)
    source = source or _save(work / "sample.blend", scenes.inputs)
    if is_gallery:
        print(f"Saved {_save(Path(target), scenes.gallery)}")
    elif code := cli.main([source, "-o", target, *options]):
        return int(code)
    after = _lines(bpy.data.objects)
    bpy.ops.wm.open_mainfile(filepath=source)
    before = _lines(bpy.data.objects)
    changed = [line for name, lines in after.items() if lines != before.get(name) for line in lines]
    (work / "lines.json").write_text(json.dumps([sum(before.values(), []), changed]))
    return 0


def _save(path: Path, fill: Callable[[], object]) -> str:
    bpy.ops.wm.read_homefile(use_empty=True)
    fill()
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    return str(path)


def _lines(objects: Iterable[Any]) -> dict[str, list[Any]]:
    """Each curve object's lines in world space, closed ones with their first point repeated."""
    bpy.context.view_layer.update()
    found = {}
    for obj in objects:
        if obj.type in {"CURVE", "CURVES"} and obj.users_scene:
            by_modifier = obj.type == "CURVES" and "Supple Curves" in obj.modifiers
            lines = lines_of(evaluated(obj) if by_modifier else obj)
            matrix = np.array(obj.matrix_world)
            for index, spline in enumerate(getattr(obj.data, "splines", ())):
                if len(spline.bezier_points) > 1:
                    lines[index] = _drawn(spline)
                if spline.use_cyclic_u:
                    lines[index] = np.vstack([lines[index], lines[index][:1]])
            found[obj.name] = [(line @ matrix[:3, :3].T + matrix[:3, 3]).tolist() for line in lines]
    return found


def _drawn(spline: Any) -> Any:
    knots = [*spline.bezier_points, *spline.bezier_points[: spline.use_cyclic_u]]
    segments = [(a.co, a.handle_right, b.handle_left, b.co) for a, b in pairwise(knots)]
    return np.concatenate([interpolate_bezier(*segment, 12) for segment in segments])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[sys.argv.index("--") + 1 :]))
