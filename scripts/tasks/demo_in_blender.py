"""The half of the demo that runs inside Blender. It writes what is to be printed and drawn."""

import io
import json
import re
import sys
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from scripts import shapes  # noqa: E402
from scripts.blender import (
    add_hair,
    add_resampling,
    addon_module,
    evaluated,
    install,
    lines_of,
    update,
)  # noqa: E402
from scripts.showcase import examples, scenes  # noqa: E402

#: The values of ρ at which the picture opens.
RHOS = (0, 2, 6)

Panel = dict[str, Any]


def main(zip_file: str, source: str, target: str, *options: str) -> int:
    work, printed = Path(zip_file).parent, io.StringIO()
    cli = install(Path(zip_file)).addon.cli
    warnings.filterwarnings("ignore", message=".*NURBS spline")
    if source or options:
        source = source or _save(work / "sample.blend", scenes.inputs)
        with redirect_stdout(printed):
            if code := cli.main([source, "-o", target, *options]):
                return int(code)
        rows = [[], _changed_objects(source)]
    else:
        rows = [_opening()]
        rows.append([_recipe(preset) for preset in examples.EXAMPLES])
        lines = dict.fromkeys(panel["summary"] for row in rows for panel in row)
        print(*lines, f"Saved {_save(Path(target), scenes.gallery)}", sep="\n", file=printed)
    (work / "demo.json").write_text(json.dumps([printed.getvalue(), *rows]), encoding="utf-8")
    return 0


def _opening() -> list[Panel]:
    """Blender's Catmull-Rom, and the default rule at several values of ρ."""
    curves = {}
    for rho in RHOS:
        bpy.ops.wm.read_homefile(use_empty=True)
        source = examples.plain_inputs()["Poly curve"]
        panel = _refined(source, "Default", "Supple Curves", rho=rho)
        curves[rho] = panel["lines"]
    hair = add_hair([shapes.PAIRS])
    hair.data.attributes.new("cyclic", "BOOLEAN", "CURVE").data[0].value = True
    add_resampling(hair)
    (line,) = _shown(hair)["lines"]
    peer = {"title": "Blender's Catmull-Rom", "lines": [], "peer": [[*line, line[0]]]}
    return [panel | peer, panel | {"lines": [], "by_rho": list(curves.items())}]


def _recipe(preset: str) -> Panel:
    bpy.ops.wm.read_homefile(use_empty=True)
    return _refined(examples.EXAMPLES[preset](), preset, preset)


def _refined(obj: Any, preset: str, title: str, **changes: object) -> Panel:
    name, count, before = obj.name, _count(obj), _input_lines(obj)
    result = examples.press(obj, preset, **changes)
    summary = f"{name}: {count} to {_count(result)} points"
    if addon_module("outputs.modifier.stack").ours(result):
        summary = f"{name}: {count} points, smoothed by the modifier"
    elif result.type == "CURVE" and result.data.supple_handles.version:
        summary = f"{name}: {count} points, with Supple handles"
    return {"title": title, "summary": summary, "before": before, **_shown(result)}


def _changed_objects(source: str) -> list[Panel]:
    """One panel for each curve of the open file that differs from the one in `source`."""
    after = {obj.name: _shown(obj) for obj in _curves()}
    bpy.ops.wm.open_mainfile(filepath=source)
    before = {obj.name: (_input_lines(obj), _shown(obj)) for obj in _curves()}
    panels = []
    for name, shown in after.items():
        # A copy is named after its original.
        original = re.sub(r"( Smooth|\.\d+)$", "", name)
        lines, was_shown = before.get(name) or (before.get(original, [[]])[0], None)
        if shown != was_shown and any(shown.values()):
            panels.append({"title": name, "before": lines, **shown})
    return panels


def _curves() -> list[Any]:
    return [obj for obj in bpy.context.scene.objects if obj.type in ("CURVE", "CURVES")]


def _save(path: Path, fill: Callable[[], object]) -> str:
    bpy.ops.wm.read_homefile(use_empty=True)
    fill()
    bpy.ops.wm.save_as_mainfile(filepath=str(path))
    return str(path)


def _count(obj: Any) -> int:
    return sum(map(len, lines_of(obj)))


def _input_lines(obj: Any) -> list[Any]:
    """The polygons of its points as they are posed. A closed one repeats its first point."""
    update()
    posed = evaluated(obj)
    if obj.type == "CURVES":
        return [_in_world(line, obj.matrix_world) for line in lines_of(obj)]
    found = []
    for spline in posed.to_curve(
        bpy.context.evaluated_depsgraph_get(), apply_modifiers=True
    ).splines:
        points = [point.co[:3] for point in spline.bezier_points or spline.points]
        found.append(_in_world(np.array(points + points[: spline.use_cyclic_u]), obj.matrix_world))
    return found


def _shown(obj: Any) -> Panel:
    """The triangles and the lines that Blender evaluates for it."""
    faces, lines = [], []
    for each in bpy.context.evaluated_depsgraph_get().object_instances:
        shown = each.object
        if (each.parent or shown).original != obj:
            continue
        if shown.type == "CURVES":
            lines += [_in_world(line, each.matrix_world) for line in lines_of(shown)]
        elif shown.type == "MESH" or not each.is_instance:
            mesh = shown.to_mesh()
            points = np.reshape([vertex.co[:] for vertex in mesh.vertices], (-1, 3))
            points = np.array(_in_world(points, each.matrix_world))
            faces += [points[np.array(face.vertices)].tolist() for face in mesh.loop_triangles]
            lines += [
                points[np.array(edge.vertices)].tolist() for edge in mesh.edges if edge.is_loose
            ]
    return {"faces": faces, "lines": lines}


def _in_world(points: NDArray, matrix: Any) -> Any:
    return (points @ np.array(matrix)[:3, :3].T + np.array(matrix)[:3, 3]).tolist()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[sys.argv.index("--") + 1 :]))
