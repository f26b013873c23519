"""Lay Down: let the chosen curves and mesh edges come to rest on the scene."""

from collections.abc import Container, Sequence
from typing import NamedTuple

import bpy
import numpy as np
from bpy.types import HookModifier, Object

from ...core.base.arrays import Bools
from ...core.base.refusal import Refusal
from ...core.cable.lay import Laid, Material, Span
from ...core.cable.splines import LaidSplines, can_be_laid
from ...core.outline.extras import drawn_outline
from ...core.result import Result
from ..blend import modifiers, scene, transforms
from ..blend.dependents import users_of
from ..blend.progress import Progress
from ..blend.rollback import Changes, all_or_nothing
from ..geometry.base import Geometry
from ..geometry.curve import CurveGeometry
from ..geometry.mesh import MeshGeometry
from ..geometry.splines import has_surface, raise_resolution
from ..nodes.inputs import get_input
from ..nodes.shipped import CABLE
from ..options import ObjectOptions
from ..outputs.from_mesh import FromMesh
from ..outputs.live import rig
from ..outputs.live.storage import link_of
from ..outputs.modifier import stack
from ..outputs.replace import Replace
from ..report import Note, NothingToRefine, Report, naming
from .laying import Laying

#: A cable without a thickness gets this radius, over its length.
RADIUS_SHARE = 0.003
#: The edges that Blender draws for each segment of a laid cable.
RESOLUTION = 32


class _Cable(NamedTuple):
    obj: Object
    geometry: Geometry
    splines: LaidSplines
    #: In the world, and the bevel that it needs for that in its own space, if it has none.
    radius: float
    bevel: float | None
    hooks: list[HookModifier]


def lay_down(
    objects: Sequence[Object], types: Container[str], slack: float, stiffness: float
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

        # A mesh's faces are still in the way of its edges.
        laying = Laying(
            report, {c.obj for c in cables if c.obj.type == "CURVE" or not c.obj.data.polygons}
        )
        users = users_of([cable.obj.data for cable in cables])
        jobs = []
        with Progress(sum(int(cable.splines.refined.sum()) for cable in cables)) as progress:
            for cable in cables:
                with naming(cable.obj, verb="lay down"):
                    result = _lay(cable, Material(cable.radius, slack, stiffness), laying, progress)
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
        if not editing.objects and any(old != new for old, new in results.items()):
            scene.select_results(results, editing)
    return report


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
    hooks: dict[HookModifier, Bools] = {}
    if isinstance(geometry, CurveGeometry) and modifiers.of_type(obj, "HOOK"):
        hooks = {hook: geometry.hooked_by(hook) for hook in modifiers.of_type(obj, "HOOK")}
        with rig.posed(obj, bpy.context.evaluated_depsgraph_get()) as splines:
            posed = CurveGeometry(splines, with_shapes=False)
            outline = drawn_outline(posed.batch, posed.shapes(), curves)
    hooked = np.any([np.zeros_like(geometry.chosen), *hooks.values()], axis=0)
    matrix = np.array(transforms.world_matrix(obj), dtype=np.float64)
    laid = LaidSplines(rest, outline, geometry.chosen, np.asarray(hooked), matrix)

    scale = float(np.linalg.norm(matrix[:3, :3], axis=0).max())
    thickest = 1.0 if geometry.radius is None else float(geometry.radius.max()) or 1.0
    own = _own_radius(obj, thickest)
    radius = own or RADIUS_SHARE * float(np.add.reduceat(rest.lengths, rest.batch.firsts).max())
    bevel = radius / thickest if is_mesh or not (has_surface(obj.data) or own) else None
    moved = [hook for hook, flags in hooks.items() if (batch.any(flags) & curves).any()]
    return [_Cable(obj, geometry, laid, radius * scale, bevel, moved)]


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


def _own_radius(obj: Object, thickest: float) -> float:
    """That of its tube or its bevel, in its own space, or 0."""
    if tube := stack.with_tube(obj):
        return float(get_input(tube, "Radius"))
    if obj.type != "CURVE":
        return 0.0
    curve = obj.data
    profile = obj.data.bevel_mode == "OBJECT" and obj.data.bevel_object
    bevel = max(profile.dimensions[:]) / 2 if profile else curve.bevel_depth
    return float(bevel + curve.extrude) * thickest


def _lay(cable: _Cable, material: Material, laying: Laying, progress: Progress) -> Result:
    def layer(spans: Sequence[Span]) -> Laid:
        # Our modifier takes a Bézier by its knots, and needs many to follow the cable.
        is_smoothed = cable.obj.type == "CURVE" and bool(stack.ours(cable.obj))
        laid = laying.lay(cable.obj.name, spans, material, dense=is_smoothed)
        progress.advance(1)
        return laid

    return cable.splines.lay(layer)


def _finish(obj: Object, cable: _Cable, changes: Changes) -> None:
    curve = obj.data
    if cable.bevel:
        changes.assign(curve, "bevel_depth", cable.bevel)
        changes.assign(curve, "use_fill_caps", True)
    raise_resolution(curve, changes, RESOLUTION)
    # The points now lie where the hooks had pulled them, so the hooks must not pull again.
    for hook in cable.hooks:
        changes.assign(hook, "matrix_inverse", transforms.hook_inverse(hook, obj))
