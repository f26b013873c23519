"""Find a way for a cable that passes through nothing.

Waypoints are scattered round the start and the goal, and moved to a short distance from their
nearest surface. That gathers them at edges and corners, which is where short ways bend. A* then
searches the complete graph of those points, and tests an edge only when it is about to use it.
"""

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Floats
from ..base.obstacles import Obstacles
from ..base.refusal import Refusal
from ..base.vectors import lengths_along, unit_rows

# The least distance from a way to an obstacle, in radii of the cable.
WAY_GAP = 1.2
# The same at the ends of the way.
END_GAP = 2.0
# The same at a waypoint.
WAYPOINT_GAP = 6.0
# Each try scatters so many waypoints over a cube, whose half side is this times the direct way.
TRIES = ((250, 0.7), (700, 1.2), (1200, 3.0), (1200, 9.0))
# So many more lie within this many radii of the start and the goal, to lead out of narrow places.
NEAR_ENDS = (60, 30.0)
# A change of height counts this many times, so that a cable goes round a thing rather than over it.
CLIMBING = np.array([1.0, 1.0, 3.0])
# Leaving out a part of a drawn line costs this many times its length.
SKIPPING = 4.0


class NoWay(Refusal):
    def __init__(self, shut_in: Floats, other: Floats) -> None:
        super().__init__("there is no way between its ends")
        #: From the end that is shut in, straight to the other.
        self.line = np.array([shut_in, other])


def follow(line: Floats, obstacles: Obstacles, radius: float) -> Floats:
    """A way from the first point of `line` to its last, which leaves it only where it is blocked.

    Its ends are moved clear of their surfaces. With two points, it is a short way between them.
    """
    along = lengths_along(line)
    gap = END_GAP * radius
    points = obstacles.moved_clear(line, gap, along[-1])
    # Where a drawn line has sunk through a surface, it was meant to lie on the other side.
    surface = obstacles.nearest(points)
    mirrored = surface + gap * unit_rows(surface - points)
    way = [points[0]]
    reached = 0
    while reached < len(line) - 1:
        reached += 1
        tried = [points[reached], mirrored[reached]][: 1 + (reached < len(line) - 1)]
        if clear := [each for each in tried if _can_go(obstacles, way[-1], each, radius)]:
            way.append(clear[0])
        else:
            costs = SKIPPING * (along[reached:] - along[reached])
            detour, goal = _search(way[-1], points[reached:], costs, obstacles, radius)
            way, reached = way + detour, reached + goal
    return np.array(way)


def _can_go(obstacles: Obstacles, start: Floats, end: Floats, radius: float) -> bool:
    """A start or an end in a narrow place needs no wider gap than it has itself."""
    own = obstacles.distances(np.array([start, end])).min()
    return own > radius / 2 and obstacles.is_clear(start, end, min(WAY_GAP * radius, 0.9 * own))


def _search(
    start: Floats, goals: Floats, costs: Floats, obstacles: Obstacles, radius: float
) -> tuple[list[Floats], int]:
    """The points after `start` on the cheapest way to any of the `goals`, and that goal's index.

    Ending at a goal adds its entry of `costs`.
    """
    centre = (start + goals[-1]) / 2
    direct = float(np.linalg.norm(goals[-1] - start))
    scene = obstacles, radius
    count, reach = NEAR_ENDS
    near_ends = np.vstack([end + reach * radius * _scatter(count) for end in (start, goals[0])])
    for count, size in TRIES:
        scattered = np.vstack(
            [near_ends, centre + size * (direct + reach * radius) * _scatter(count)]
        )
        surface = obstacles.nearest(scattered)
        waypoints = surface + WAYPOINT_GAP * radius * unit_rows(scattered - surface)
        waypoints = waypoints[obstacles.distances(waypoints) > END_GAP * radius]
        nodes = np.vstack([start, goals, waypoints])
        # If there is no way, a search from the end that is shut in is the first to show that.
        last = len(goals)
        backward = _a_star(np.vstack([nodes[last], np.delete(nodes, last, 0)]), np.zeros(1), *scene)
        for found in _a_star(nodes, costs, *scene):
            if found:
                return list(nodes[found]), found[-1] - 1
            if found is not None:
                ends = start, goals[-1]
                break
            if next(backward, None) == []:
                ends = goals[-1], start
                break
    raise NoWay(*ends)


def _a_star(
    nodes: Floats, costs: Floats, obstacles: Obstacles, radius: float
) -> Iterator[list[int] | None]:
    """Yields None after each step, and at last the nodes of the cheapest way, or an empty list.

    The way starts at node 0, which is left out. The goals follow that node.
    """
    scaled = nodes * CLIMBING
    squares = (scaled - scaled[0]) @ (scaled - scaled[0]).T
    lengths = np.sqrt(np.maximum(np.add.outer(*[squares.diagonal()] * 2) - 2 * squares, 0))
    goals = slice(1, 1 + len(costs))
    estimates = (lengths[:, goals] + costs).min(axis=1)
    estimates[goals] = costs
    # Per node and parent: the cost of arriving that way, as long as that edge may be clear.
    arrivals = np.full(lengths.shape, np.inf)
    parents = np.full(len(nodes), -1)
    best = np.full(len(nodes), np.inf)
    node = 0
    cost = 0.0
    parents[0] = 0
    while not 0 < node <= len(costs):
        others = np.flatnonzero(parents < 0)
        seen = others[~obstacles.hits(nodes[[node] * len(others)], nodes[others])]
        arrivals[seen, node] = cost + lengths[seen, node]
        best[node], best[seen] = np.inf, np.minimum(best[seen], arrivals[seen, node])
        while True:
            node = int((best + estimates).argmin())
            if not np.isfinite(cost := best[node]):
                yield []
                return
            parent = int(arrivals[node].argmin())
            if _can_go(obstacles, nodes[parent], nodes[node], radius):
                break
            arrivals[node, parent] = np.inf
            best[node] = arrivals[node].min()
        parents[node] = parent
        yield None
    way = [node]
    while parents[way[-1]]:
        way.append(int(parents[way[-1]]))
    yield way[::-1]


def _scatter(count: int) -> Floats:
    """Points that fill the cube from -1 to 1 evenly, and are always the same: Roberts' sequence."""
    steps = 1.2207440846057596 ** -np.arange(1.0, 4.0)
    return 2 * ((0.5 + np.outer(np.arange(1, count + 1), steps)) % 1) - 1
