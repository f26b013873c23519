"""Put the node group on an object, and look after it there."""

from typing import cast

from bpy.types import Modifier, NodesModifier, Object

from ....core.internal import Refusal
from ...blend import modifiers
from ...blend.rollback import Changes
from ...geometry.curve import CurveGeometry
from ...geometry.size import size_of
from ...geometry.splines import has_surface
from ...nodes.inputs import get_input, set_input
from ...nodes.shipped import FIRST_INPUTS, ONLY_A_MESH, SMOOTHING, TWO_KNOTS, inputs_of
from ...options import ObjectOptions
from ...wording import worded
from .bevel import check_bevel, has_bevel, link_material_to_object, tube_inputs

# Where a tube's radius starts, over the size of a line. Many strands share that thickness.
_RADIUS = 0.01
# Only where Blender keeps a skin's radii in this attribute do they come through a node group.
_SKIN_RADIUS = "skin_modifier_radius"


def check_object(obj: Object, options: ObjectOptions) -> None:
    if obj.library:
        raise Refusal(worded("a linked object cannot take a modifier. {Output:duplicate}"))
    if modifiers.of_type(obj, "SKIN") and _SKIN_RADIUS not in getattr(obj.data, "attributes", ()):
        raise Refusal(
            "in this version of Blender, Geometry Nodes lose the radii of its Skin modifier. "
            + worded("Remove that and {tube:on}")
        )
    if has_bevel(obj) and options.tube:
        check_bevel(obj)
    elif has_bevel(obj):
        raise Refusal(
            "with a bevel, extrusion or fill, a modifier only gets a mesh. "
            + worded("{Output:live}, or {tube:on}")
        )


def add(obj: Object, options: ObjectOptions, changes: Changes) -> None:
    """Where a tube is wanted or there, the modifier that it already has gets the options."""
    inputs: dict[str, object] = {
        "Rule": options.rule,
        "Depth": options.depth,
        "Flexibility": options.rho,
        "Fillet": options.corner_radius,
        "Spacing": options.spacing or 0.0,
        "Keep Corners": options.corner_angle is not None,
    }
    if options.corner_angle is not None:
        inputs["Angle"] = options.corner_angle
    modifier = _to_reuse(obj, options.tube)
    if not modifier:
        tree = SMOOTHING.ensure(changes)
        modifier = cast(NodesModifier, obj.modifiers.new(SMOOTHING.name, "NODES"))
        changes.on_failure(obj.modifiers.remove, modifier)
        if surfacing := _surfacing(obj):
            obj.modifiers.move(len(obj.modifiers) - 1, obj.modifiers.find(surfacing[0].name))
        modifier.node_group, size = tree, size_of([obj])
        inputs["Radius"] = _RADIUS * size.line / max(size.lines, 1) ** 0.5
    if options.tube:
        inputs |= tube_inputs(obj)
        # The tube gets the slot that holds this material. On a mesh, the first is its faces'.
        has_faces = obj.type == "MESH" and obj.data.polygons
        first = next(iter(obj.data.materials), None)
        if material := obj.active_material if has_faces else first:
            inputs["Material"] = material
        if not has_faces:
            link_material_to_object(obj, changes)
    for label, value in inputs.items():
        set_input(modifier, label, value)


def _surfacing(obj: Object) -> list[Modifier]:
    """The modifiers that leave no line to smooth, apart from ours."""
    return [each for each in modifiers.surfacing(obj) if each not in ours(obj)]


def _to_reuse(obj: Object, wants_tube: bool) -> NodesModifier | None:
    return with_tube(obj) or next(reversed(_complete(obj) if wants_tube else []), None)


def with_tube(obj: Object | None) -> NodesModifier | None:
    return next((each for each in _complete(obj) if get_input(each, "Tube")), None)


def _complete(obj: Object | None) -> list[NodesModifier]:
    """Those of ours whose group has all of today's inputs."""
    return [each for each in ours(obj) if inputs_of(each.node_group).keys() >= {*SMOOTHING.inputs}]


def ours(obj: Object | None) -> list[NodesModifier]:
    found = modifiers.of_type(obj, "NODES") if obj else []
    return [each for each in found if SMOOTHING.version_of(each.node_group)]


def outdated(obj: Object | None) -> list[NodesModifier]:
    return [each for each in ours(obj) if SMOOTHING.version_of(each.node_group) < SMOOTHING.version]


def cautions(obj: Object) -> list[str]:
    """For the sidebar, since Blender 4.2 cannot show them on the modifier."""
    if obj.type != "CURVE":
        return []
    if has_surface(obj.data):
        return [ONLY_A_MESH]
    if not any(len(spline.bezier_points) == 2 for spline in obj.data.splines):
        return []
    geometry = CurveGeometry(obj.data, with_shapes=False)
    is_pair = (geometry.batch.sizes == 2) & ~geometry.batch.cyclic
    return [TWO_KNOTS] if (is_pair & geometry.curved).any() else []


def upgrade(obj: Object, changes: Changes) -> None:
    """Move its modifiers to the current group. Values, keys and drivers go by the identifiers."""
    tree = SMOOTHING.ensure(changes)
    new = inputs_of(tree)
    for modifier in outdated(obj):
        old = {each.identifier: each for each in inputs_of(modifier.node_group).values()}
        names = FIRST_INPUTS if SMOOTHING.version_of(modifier.node_group) == 1 else new
        kinds = {new[name].identifier: new[name].socket_type for name in names}
        if {identifier: each.socket_type for identifier, each in old.items()} != kinds:
            raise Refusal(
                f"the inputs of '{modifier.node_group.name}' were changed, and would be lost. "
                "Add a new modifier instead"
            )
        changes.assign(modifier, "node_group", tree)
