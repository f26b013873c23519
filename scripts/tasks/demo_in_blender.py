"""The half of the demo that runs inside Blender."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import bpy
import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from scripts import shapes  # noqa: E402
from scripts.blender import add_curve, install, lines_of  # noqa: E402


def main(zip_file: str, source: str, target: str, *options: str) -> int:
    work = Path(zip_file).parent
    cli = install(Path(zip_file)).addon.cli
    source = source or _save_sample(work / "sample.blend")
    if code := cli.main([source, "-o", target, *options]):
        return int(code)
    after = _lines(bpy.data.objects)
    bpy.ops.wm.open_mainfile(filepath=source)
    before = _lines(bpy.data.objects)
    changed = [line for name, lines in after.items() if lines != before.get(name) for line in lines]
    (work / "lines.json").write_text(json.dumps([sum(before.values(), []), changed]))
    return 0


def _save_sample(path: Path) -> str:
    bpy.ops.wm.read_homefile(use_empty=True)
    for name, line in shapes.SAMPLE.items():
        add_curve(line, name=name, cyclic=line is shapes.WHALE).data.bevel_depth = 0.03
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    return str(path)


def _lines(objects: Iterable[Any]) -> dict[str, list[Any]]:
    """Each curve object's lines in world space, closed ones with their first point repeated."""
    bpy.context.view_layer.update()
    found = {}
    for obj in objects:
        if obj.type in {"CURVE", "CURVES"}:
            lines, matrix = lines_of(obj), np.array(obj.matrix_world)
            for index, spline in enumerate(getattr(obj.data, "splines", ())):
                if spline.use_cyclic_u:
                    lines[index] = np.vstack([lines[index], lines[index][:1]])
            found[obj.name] = [(line @ matrix[:3, :3].T + matrix[:3, 3]).tolist() for line in lines]
    return found


if __name__ == "__main__":
    sys.exit(main(*sys.argv[sys.argv.index("--") + 1 :]))
