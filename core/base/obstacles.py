"""The scene as a cable sees it: through the nearest point of any surface, and through rays.

A cable settles without normals, so open meshes and planes work as well as closed ones.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Bools, Floats, Ints
from .vectors import nearest_shares, row_lengths, unit_rows

UP = np.array([0.0, 0.0, 1.0])
AXES = np.vstack([UP, np.eye(3)[:2], -np.eye(3)])
# A point that is closer to a surface than this share of the wanted gap lies on it, on neither side.
ON_SURFACE = 0.1


@dataclass(frozen=True)
class Obstacles:
    #: For points, (n, 3): the nearest point on any surface, or one far away if there is none.
    nearest: Callable[[Floats], Floats]
    #: For the starts and the ends of rays, each (n, 3): whether a surface lies between them.
    hits: Callable[[Floats, Floats], Bools]
    #: For points: whether each lies behind its nearest face.
    is_behind: Callable[[Floats], Bools]

    def distances(self, points: Floats) -> Floats:
        return row_lengths(points - self.nearest(points))

    def is_clear(self, start: Floats, end: Floats, gap: float) -> bool:
        """Whether the straight way passes all surfaces at about this distance, or more."""
        if self.hits(start[None], end[None])[0]:
            return False
        length = float(np.linalg.norm(end - start))
        walked = 0.0
        # No surface can lie within a step that is as long as the distance to the nearest one.
        while walked < length:
            distance = float(self.distances(start + (end - start)[None] * walked / length)[0])
            if distance < gap:
                return False
            walked += distance
        return True

    def openness(self, points: Floats, reach: float) -> Floats:
        """Per point: the share of the six axes along which it sees this far."""
        starts = points.repeat(len(AXES), axis=0)
        hits = self.hits(starts, starts + reach * np.tile(AXES, (len(points), 1)))
        shares: Floats = 1 - hits.reshape(len(points), len(AXES)).mean(axis=1)
        return shares

    def moved_clear(self, points: Floats, gap: float, reach: float) -> Floats:
        """The points, moved away from their surfaces until they have about this `gap`.

        One that lies on a surface goes to its upper side, or else to the more open one.
        """
        points = points.copy()
        if (on_surface := self.distances(points) < ON_SURFACE * gap).any():
            tried = (points[on_surface, None] + gap * AXES).reshape(-1, 3)
            openness = self.openness(tried, reach)
            scores = self.distances(tried) / gap + 0.3 * openness - (openness == 0)
            best = (scores.reshape(-1, len(AXES)) + 0.4 * AXES @ UP).argmax(axis=1)
            points[on_surface] += gap * AXES[best]
        # In a corner, leaving one surface leaves the point close to the next.
        for _ in range(3):
            away = points - self.nearest(points)
            points += unit_rows(away) * np.maximum(gap - row_lengths(away), 0)[:, None]
        return points

    def with_cables(
        self, lines: Sequence[Floats], radius: float, closest: Callable[[Floats], Ints]
    ) -> "Obstacles":
        """These obstacles, and cables of this `radius` along some polylines.

        For points, `closest` gives the nearest of the points of all those lines.
        """
        starts = np.vstack(lines)
        # The last point of each line has an edge without length.
        edges = np.vstack([np.diff(line, axis=0, append=line[-1:]) for line in lines])

        def on_lines(points: Floats) -> Floats:
            found = closest(points)
            a, b = (
                starts[k] + nearest_shares(points - starts[k], edges[k])[:, None] * edges[k]
                for k in (found - 1, found)
            )
            return np.where((row_lengths(points - a) < row_lengths(points - b))[:, None], a, b)

        def nearest(points: Floats) -> Floats:
            other = self.nearest(points)
            centres = on_lines(points)
            offsets = points - centres
            # A point inside a cable is told that the surface is between it and the centre line.
            radii = np.minimum(radius, row_lengths(offsets) / 1.01)
            own = centres + unit_rows(offsets) * radii[:, None]
            is_own = row_lengths(points - own) < row_lengths(points - other)
            return np.where(is_own[:, None], own, other)

        return replace(self, nearest=nearest)
