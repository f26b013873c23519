"""Find the points of the scene that a cable touches, or is about to."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.obstacles import Obstacles
from ..base.vectors import nearest_shares, row_dots, row_lengths, unit_rows

# A second surface counts if the cosine between its direction and the first's is below this.
OTHER_SURFACE = 0.9
# Two points lie over one flat surface if that cosine is above this.
FLAT = 0.9999
# Contacts on an edge are the same if they are less than this share of it apart.
SAME_PLACE = 0.1


class Contacts(NamedTuple):
    """One row per contact. It lies `shares` of the way along one of the cable's `edges`."""

    edges: Ints
    shares: Floats
    #: The unit vector away from the surface, and the distance along it.
    away: Floats
    distances: Floats


def find_contacts(points: Floats, obstacles: Obstacles, reach: float) -> tuple[Contacts, Floats]:
    """The contacts within `reach` of a polyline, and the distance at each of its points."""
    edges = np.diff(points, axis=0)
    surface = obstacles.nearest(points)
    distances, away = row_lengths(points - surface), unit_rows(points - surface)
    near = np.flatnonzero(distances[:-1] < reach)
    found = [(near, np.zeros(len(near)), surface[near])]

    # In a corner, the next surface is the nearest one from a little further off the first.
    raised = points + reach * away
    second = obstacles.nearest(raised[near])
    differs = row_dots(unit_rows(raised[near] - second), away[near]) < OTHER_SURFACE
    cornered = near[differs]
    second = _level_with(points[cornered], raised[cornered], second[differs], obstacles)
    found.append((cornered, np.zeros(len(cornered)), second))

    # The edge of a desk may come closest between two points. Over a flat surface, nothing does.
    is_near = np.minimum(distances[:-1], distances[1:]) < reach + row_lengths(edges) / 2
    owners = np.flatnonzero(is_near & (row_dots(away[:-1], away[1:]) < FLAT))
    found.append(_between_points(points[owners], edges[owners], owners, obstacles))
    owners = np.union1d(cornered, cornered - 1)
    owners = owners[owners >= 0]
    lifts = reach * away[np.where(np.isin(owners, cornered), owners, owners + 1)]
    found.append(_between_points(points[owners], edges[owners], owners, obstacles, lifts))

    owners, shares, touched = map(np.concatenate, zip(*found, strict=True))
    offsets = points[owners] + shares[:, None] * edges[owners] - touched
    return Contacts(owners, shares, unit_rows(offsets), row_lengths(offsets)), distances


def _between_points(
    starts: Floats, edges: Floats, owners: Ints, obstacles: Obstacles, lifts: Floats | None = None
) -> tuple[Ints, Floats, Floats]:
    """The edges that come closest to a surface between their ends, where, and that surface's point.

    With `lifts`, the surfaces are looked for from that much beside the edges.
    """
    # Both sides of a thin board may lie along one edge, so each is searched from two places.
    starts = starts.repeat(2, axis=0)
    edges = edges.repeat(2, axis=0)
    owners = owners.repeat(2)
    probes = starts if lifts is None else starts + lifts.repeat(2, axis=0)
    shares = np.tile([0.2, 0.8], len(owners) // 2)
    for _ in range(3):
        touched = obstacles.nearest(probes + shares[:, None] * edges)
        shares = nearest_shares(touched - probes, edges)
    counts = abs(shares - 0.5) < 0.5 - SAME_PLACE / 2
    counts[1::2] &= abs(shares[1::2] - shares[::2]) > SAME_PLACE
    along = (shares[:, None] * edges)[counts]
    touched = touched[counts]
    if lifts is not None:
        touched = _level_with(starts[counts] + along, probes[counts] + along, touched, obstacles)
    return owners[counts], shares[counts], touched


def _level_with(points: Floats, probes: Floats, touched: Floats, obstacles: Obstacles) -> Floats:
    """Each of the `probes` has `touched` a surface. This finds the part of it beside its point."""
    normals = unit_rows(probes - touched)
    depths = np.maximum(row_dots(points - touched, normals), 0)
    return obstacles.nearest(points - 0.9 * depths[:, None] * normals)
