"""Spacing in nodes: equal steps along a curve that has been refined finely."""

import math

from bpy.types import NodeTree

from core.internal import MAX_DEPTH

from .algebra import Value, apply, clamp, distance, maximum, where
from .builder import Builder, Library
from .curves import SHARP, accumulate, at, move, named, neighbour, remove, resample

_LEAST_DEPTH = 6


def fine_depth(g: Builder, curves: Value, spacing: Value) -> Value:
    """Enough that no fine edge is much longer than the spacing."""
    size, count = g.node("SplineLength")
    edges = g.node("AttributeStatistic", {0: curves, "Attribute": size / count}, domain="CURVE")
    return clamp(
        apply("CEIL", apply("LOGARITHM", edges[4] / spacing, 2)) + 1, _LEAST_DEPTH, MAX_DEPTH
    )


def spacing_group(library: Library) -> NodeTree:
    g = Builder(".Supple Spacing", "Equal steps from each end or corner to the next", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    spacing, room = g.input("Spacing", "Float"), g.input("Room", "Float", "The most points")
    cornered = g.input("Cornered", "Bool")
    with g.frame("Without corners, Blender's Resample does it"):
        size, closed = g.field("SplineLength"), g.field("InputSplineCyclic")
        curves, spacing = g.capture(
            curves, "CURVE", spacing=maximum(spacing, accumulate(g, size, domain="CURVE")[2] / room)
        )
        edges = maximum(apply("ROUND", size / spacing), closed * 2 + 1)
        plain = resample(g, curves, chosen, edges + ~closed)
    with g.frame("With them, count the steps of each stretch"):
        position, number = g.field("InputPosition"), g.field("SplineParameter", 2)
        has_after, after = neighbour(g, curves, 1)
        edge = distance(position, at(curves, position, after)) * has_after
        stretch = accumulate(g, (named(g, SHARP) > 0.5) | (number < 1))[0]
        total = accumulate(g, edge, stretch)[2]
        steps = edge / total * maximum(apply("ROUND", total / spacing), 1)
        _, passed, edges = accumulate(g, steps, g.field("CurveOfPoint"))
        fields = {"position": position, "share": passed / edges, "edges": apply("ROUND", edges)}
        curves, position, share, edges = g.capture(curves, "POINT", **fields)
    with g.frame("Resample them along a line or ring, and put them back"):
        ring = [apply(each, share * math.tau) for each in ("COSINE", "SINE")]
        curves = move(g, curves, chosen, g.vector(where(closed, ring[0], share), ring[1] * closed))
        curves = resample(g, curves, chosen, maximum(edges + 0.1, closed * 3) + ~closed)
        curves = move(g, curves, chosen, position)
        curves = where(cornered, remove(g, curves, SHARP), plain)
    return g.finish(Curves=curves)
