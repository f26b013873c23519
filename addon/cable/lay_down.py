"""Lay Down: let the chosen curves and mesh edges come to rest on the scene."""

from collections.abc import Container, Sequence
from typing import NamedTuple

import bpy
import numpy as np
from bpy.types import HookModifier, Object

from ...core.base.arrays import Bools
from ...core.base.batch import Batch, closed_up
from ...core.base.refusal import Refusal
from ...core.base.transforms import transformed
from ...core.cable.lay import Laid, Material
from ...core.cable.splines import LaidSplines, can_be_laid
from ...core.cable.way import Span
from ...core.outline.extras import drawn_lines, drawn_outline
from ...core.result import SEGMENT_EDGES, Result
from ..blend import modifiers, scene, transforms
from ..blend.dependents import users_of
from ..blend.progress import Progress
from ..blend.rollback import Changes, all_or_nothing
from ..blend.solids import shaped_by, with_children
from ..geometry.base import Geometry
from ..geometry.curve import CurveGeometry
from ..geometry.mesh import MeshGeometry
from ..geometry.splines import raise_resolution
from ..nodes.inputs import hanging_modifier
from ..nodes.shipped import CABLE
from ..options import ObjectOptions
from ..outputs.from_mesh import FromMesh
from ..outputs.live import rig
from ..outputs.live.storage import link_of
from ..outputs.modifier import stack
from ..outputs.replace import Replace
from ..report import Note, NothingToRefine, Report, as_length, naming
from .laying import Laying
from .thickness import Thickness, thickness_of

#: The edges that Blender draws for each segment of a laid cable.
RESOLUTION = 32


class _Cable(NamedTuple):
    obj: Object
    geometry: Geometry
    splines: LaidSplines
    #: All its splines as they are shown, in the world.
    lines: Batch
    thickness: Thickness
    hooks: list[HookModifier]


def lay_down(
    objects: Sequence[Object],
    types: Container[str],
    slack: float,
    stiffness: float,
    length: float | None,
) -> Report:
    """Raises a Refusal, and changes nothing, if one of them cannot be laid."""
    report = Report(headline="Laid down {splines}")
    with scene.object_mode(objects) as editing:
        bpy.context.view_layer.update()
        cables = []
        for obj in objects:
            if obj.type not in types:
                report.notes[Note.NOT_A_CURVE] += 1
                continue
            with naming(obj, verb="lay down"):
                cables += _read(obj, obj in editing.objects, report)
        if not cables:
            raise NothingToRefine(". ".join(["Nothing to lay down", *report.remarks()]))

        laying = _laying_for(cables, report)
        users = users_of([cable.obj.data for cable in cables])
        jobs = []
        with Progress(sum(int(cable.splines.refined.sum()) for cable in cables)) as progress:
            for cable in cables:
                with naming(cable.obj, verb="lay down"):
                    result = _lay(cable, Material(0, slack, stiffness), length, laying, progress)
                    kind = FromMesh if cable.obj.type == "MESH" else Replace
                    new = cable.geometry.carry_over(result)
                    jobs.append(kind([cable.obj], cable.geometry, new, ObjectOptions(), users))

        results = {}
        with all_or_nothing() as changes:
            for cable, job in zip(cables, jobs, strict=True):
                (results[cable.obj],) = job.write(changes)
                _finish(results[cable.obj], cable, changes)
                report.splines += int(cable.splines.refined.sum())
                report.notes[Note.FOLLOWS] += job.notes[Note.FOLLOWS]
        report.results = list(results.values())
        if len(laying.lengths) == 1 and not editing.objects:
            report.infos.insert(0, f"It is {as_length(laying.lengths[0], digits=3)} long")
        if not editing.objects and any(old != new for old, new in results.items()):
            scene.select_results(results, editing)
    return report


def cables_of(devices: Sequence[Object]) -> list[Object]:
    """The visible laid cables that are hooked to these objects or to their children."""
    if not devices:
        return []
    parts = set().union(*map(with_children, devices))
    return [
        obj
        for obj in bpy.context.visible_objects
        if obj.type == "CURVE"
        and any(hook.object in parts for hook in modifiers.of_type(obj, "HOOK"))
        and not hanging_modifier(obj)
    ]


def _laying_for(cables: list[_Cable], report: Report) -> Laying:
    """Of the objects that are laid, only the splines that stay are in the way."""
    # So are the faces of a mesh, whose edges are laid.
    objects = {
        each.obj for each in cables if each.obj.type == "CURVE" or not each.obj.data.polygons
    }
    laying = Laying(report, shaped_by(objects))
    for cable in cables:
        lines = cable.lines
        for index in np.flatnonzero(~cable.splines.refined & (lines.sizes > 1)).tolist():
            laying.add_cable(closed_up(lines, index), cable.thickness.radii[index])
    return laying


def _read(obj: Object, is_edited: bool, report: Report) -> list[_Cable]:
    """The cable, or none if the object has nothing to lay."""
    is_mesh = obj.type == "MESH"
    kind = MeshGeometry if is_mesh else CurveGeometry
    geometry = kind(obj.data, "selected" if is_edited else "all")
    batch = geometry.batch
    batch.check_coordinates("spline")
    curves = can_be_laid(batch, geometry.chosen)
    report.notes[Note.CLOSED] += int((batch.cyclic & batch.any(geometry.chosen)).sum())
    if not curves.any():
        report.notes[Note.NO_EDGES] += is_mesh and not len(batch.points)
        return []
    _check(obj)
    rest = outline = drawn_outline(batch, geometry.shapes(), curves)
    lines = drawn_lines(batch, geometry.shapes(), SEGMENT_EDGES)
    hooks: dict[HookModifier, Bools] = {}
    if isinstance(geometry, CurveGeometry) and modifiers.of_type(obj, "HOOK"):
        hooks = {hook: geometry.hooked_by(hook) for hook in modifiers.of_type(obj, "HOOK")}
        with rig.posed(obj, bpy.context.evaluated_depsgraph_get()) as splines:
            posed = CurveGeometry(splines, with_shapes=False)
            outline = drawn_outline(posed.batch, posed.shapes(), curves)
            lines = drawn_lines(posed.batch, posed.shapes(), SEGMENT_EDGES)
    hooked = np.any([np.zeros_like(geometry.chosen), *hooks.values()], axis=0)
    matrix = np.array(transforms.world_matrix(obj), dtype=np.float64)
    laid = LaidSplines(rest, outline, geometry.chosen, np.asarray(hooked), matrix)

    scale = float(np.linalg.norm(matrix[:3, :3], axis=0).max())
    lines = transformed(lines, matrix)
    thickness = thickness_of(obj, geometry, lines, scale)
    moved = [hook for hook, flags in hooks.items() if (batch.any(flags) & curves).any()]
    return [_Cable(obj, geometry, laid, lines, thickness, moved)]


def _check(obj: Object) -> None:
    is_curve = obj.type == "CURVE"
    trees = [each.node_group for each in modifiers.of_type(obj, "NODES")]
    others = [each.name for each in modifiers.on_points(obj) if each.type != "HOOK"]
    obstacles = {
        "its scale is zero along an axis": not transforms.world_matrix(obj).determinant(),
        "it is a hanging cable. Click Make Editable first": any(map(CABLE.version_of, trees)),
        "it is 2D, and cannot leave its plane. Set it to 3D": is_curve
        and obj.data.dimensions == "2D",
        "it is a live curve. Apply it first": link_of(obj.data),
        "its data is linked": is_curve and not scene.can_replace(obj),
        "its data is shared. Use Make Single User first": is_curve
        and len(scene.owners(obj.data)) > 1,
        "it has shape keys, which would lift it again": is_curve and obj.data.shape_keys,
        f"its modifier '{''.join(others[:1])}' would move it again": is_curve and others,
    }
    if found := [reason for reason, holds in obstacles.items() if holds]:
        raise Refusal(found[0])


def _lay(
    cable: _Cable, material: Material, length: float | None, laying: Laying, progress: Progress
) -> Result:
    def layer(spans: Sequence[Span], spline: int) -> Laid:
        own = material._replace(radius=float(cable.thickness.radii[spline]))
        # Our modifier takes a Bézier by its knots, and needs many to follow the cable.
        is_smoothed = cable.obj.type == "CURVE" and bool(stack.ours(cable.obj))
        laid = laying.lay(cable.obj.name, spans, own, dense=is_smoothed)
        progress.advance(1)
        return laid

    return cable.splines.lay(layer, length)


def _finish(obj: Object, cable: _Cable, changes: Changes) -> None:
    curve = obj.data
    if cable.thickness.bevel:
        changes.assign(curve, "bevel_depth", cable.thickness.bevel)
        changes.assign(curve, "use_fill_caps", True)
    raise_resolution(curve, changes, RESOLUTION)
    # The points now lie where the hooks had pulled them, so the hooks must not pull again.
    for hook in cable.hooks:
        changes.assign(hook, "matrix_inverse", transforms.hook_inverse(hook, obj))
