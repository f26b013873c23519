"""The nodes that find the ground under a cable, and lift the cable onto it."""

from typing import NamedTuple

from bpy.types import NodeTree

from .algebra import Value, dot, maximum, minimum, where
from .builder import Builder, Library
from .curves import move

# Further than any scene reaches.
_FAR = 1e9


class Ground(NamedTuple):
    mesh: Value
    up: Value
    #: The height from which it is looked for.
    top: Value
    #: The cable's centre line stays this far above it.
    radius: Value

    @classmethod
    def inputs(cls, g: Builder) -> "Ground":
        kinds = {"Ground": "Geometry", "Up": "Vector", "Top": "Float", "Radius": "Float"}
        return cls(*g.inputs(kinds))

    def depth(self, g: Builder) -> Value:
        """How far the tube has sunk into it at each point. Above the ground, that is negative."""
        position = g.field("InputPosition")
        below_top = self.top - dot(position, self.up)
        ray = {"Source Position": position + self.up * below_top, "Ray Direction": self.up * -1}
        is_hit, _, _, reached, *_ = g.node("Raycast", {0: self.mesh, **ray, "Ray Length": _FAR})
        return where(is_hit, below_top + self.radius - reached, -_FAR)


def lift_group(library: Library) -> NodeTree:
    """A point that is lifted takes its neighbours along, so that the cable hangs on from there."""
    g = Builder(".Supple Lift", "Lift a cable onto the ground", library)
    line, is_free = g.input("Curve", "Geometry"), g.input("Free", "Bool")
    stays_down = g.input("Stays Down", "Bool", "What already lies on the ground is not taken along")
    ground = Ground.inputs(g)
    with g.frame("How deep each point is"):
        line, signed = g.capture(line, depth=ground.depth(g))
        depth = maximum(signed, 0) * is_free
        deepest = g.node("AttributeStatistic", {0: line, "Attribute": depth})[4]
    with g.frame("Bridge the dips between the deepest points"):
        bridged = _upper_hull(g, line, depth / deepest) * deepest
        lift = maximum(where(stays_down, minimum(bridged, 0 - signed), bridged), depth)
        line = move(g, line, is_free, g.field("InputPosition") + ground.up * lift)
    return g.finish(Curve=line)


def _upper_hull(g: Builder, line: Value, heights: Value) -> Value:
    """At each point, the height of a string that is pulled tight over these `heights` of 0 to 1.

    The heights are plotted in two rows, so that their convex hull is a solid which a ray can hit.
    """
    index = g.field("InputIndex")
    plot = move(g, line, True, g.vector(index, index % 2, heights))
    ray = {"Source Position": g.vector(index, 0.5, 2), "Ray Direction": (0, 0, -1)}
    is_hit, _, _, reached, *_ = g.node("Raycast", {0: g.node("ConvexHull", {0: plot})[0], **ray})
    return (2 - reached) * is_hit
