"""Lay cables on the scene, one after the other, and collect what the user should know."""

from collections.abc import Container, Sequence

import numpy as np
from bpy.types import Object

from ...core.base.arrays import Floats
from ...core.base.obstacles import Obstacles
from ...core.base.vectors import lengths_along
from ...core.cable.lay import Laid, Material, Span, lay
from ...core.cable.route import NoWay
from ..blend.solids import Solidity
from ..blend.surroundings import Surroundings
from ..report import Report, quoted

# The scene is read as far round a cable as this share of its length.
_MARGIN_SHARE = 0.75
# So many radii are added to that.
_MARGIN_RADII = 60
# A cable that leaves that box is laid again, in a box that is this many times as wide.
_WIDER = 4
# The most boxes that are tried.
_TRIES = 4


class Laying:
    """Nothing is written, so each cable gets those before it as obstacles of their own."""

    def __init__(self, report: Report, left_out: Container[Object] = ()) -> None:
        self._report = report
        self._left_out = left_out
        self._scene: Surroundings | None = None
        self._cables: list[tuple[Floats, float]] = []

    def surroundings(self, points: Floats, margin: float) -> Surroundings:
        """The last ones, if they reach far enough."""
        if not (self._scene and self._scene.covers(points, 0, margin)):
            self._scene = Surroundings(
                points, 0, 1.01 * margin, Solidity(lambda o: o not in self._left_out)
            )
        return self._scene

    def around(self, points: Floats, radius: float) -> Surroundings:
        """Where a cable through these points is likely to lie."""
        return self.surroundings(points, _margin(points, radius))

    def lay(
        self, name: str, spans: Sequence[Span], material: Material, dense: bool = False
    ) -> Laid:
        """Raises a Refusal if there is no way."""
        points = np.vstack([span.line for span in spans])
        radius = material.radius
        for margin in _margin(points, radius) * _WIDER ** np.arange(_TRIES):
            scene = self.surroundings(points, margin)
            laid = lay(spans, material, self._with_cables(scene.obstacles, points, margin), dense)
            if scene.covers(laid.line, radius, radius):
                break
        else:
            raise NoWay
        self._cables.append((laid.line, radius))
        if share := laid.lengthened:
            self._report.infos.append(f"Lengthened '{name}' by {share:.0%}, as it was too short")
        if len(laid.cuts):
            is_on_scene = scene.obstacles.distances(laid.cuts) < radius / 100
            names = quoted(scene.names_at(laid.cuts[is_on_scene]))
            self._report.warnings.append(f"'{name}' cuts into {names or 'another cable'}")
        return laid

    def _with_cables(self, obstacles: Obstacles, points: Floats, margin: float) -> Obstacles:
        low = points.min(axis=0) - margin
        high = points.max(axis=0) + margin
        for line, radius in self._cables:
            if ((line > low) & (line < high)).all(axis=1).any():
                obstacles = obstacles.with_cable(line, radius)
        return obstacles


def _margin(points: Floats, radius: float) -> float:
    return float(_MARGIN_SHARE * lengths_along(points)[-1] + _MARGIN_RADII * radius)
