"""Lay cables on the scene, one after the other, and collect what the user should know."""

from collections import defaultdict
from collections.abc import Callable, Container, Sequence

import numpy as np
from bpy.types import Object
from mathutils.kdtree import KDTree

from ...core.base.arrays import Floats, Ints
from ...core.base.bounds import box_round, gaps_to_box
from ...core.base.obstacles import Obstacles
from ...core.base.refusal import Refusal
from ...core.base.vectors import lengths_along
from ...core.cable.cuts import close_places
from ...core.cable.lay import Laid, Material, lay
from ...core.cable.route import NoWay
from ...core.cable.way import Span
from ..blend.solids import Solidity
from ..blend.surroundings import Surroundings
from ..report import Report, quoted

# The scene is read as far round a cable as this share of its length.
_MARGIN_SHARE = 0.75
# So many radii are added to that.
_MARGIN_RADII = 60
# In a heavy scene, at least the objects within so many radii of a cable are read.
_REACH = 10
# A cable that ends up beyond what was read is laid again, at most so often.
_TRIES = 6


class Laying:
    """Nothing is written, so each cable gets those before it as obstacles of their own."""

    def __init__(self, report: Report, left_out: Container[Object] = ()) -> None:
        self._report = report
        self._solidity = Solidity(lambda obj: obj not in left_out)
        #: Of the cables that have been laid.
        self.lengths: list[float] = []
        self._scene: Surroundings | None = None
        #: The centre lines, by their radii.
        self._cables: dict[float, list[Floats]] = defaultdict(list)

    def add_cable(self, line: Floats, radius: float) -> None:
        """Make it an obstacle for the cables that are laid from now on."""
        self._cables[radius].append(close_places(line, 2 * radius))

    def around(self, way: Floats, radius: float) -> Surroundings:
        """Where a cable along this way is likely to lie."""
        margin = _margin(way, radius)
        if not (self._scene and self._scene.covers(way, _REACH * radius, margin)):
            # A little more is read, which may save reading for the next cable.
            self._scene = Surroundings(way, _REACH * radius, 1.25 * margin, self._solidity)
        return self._scene

    def lay(
        self, name: str, spans: Sequence[Span], material: Material, dense: bool = False
    ) -> Laid:
        """Raises a Refusal if there is no way."""
        way = np.vstack([span.line for span in spans])
        radius = material.radius
        for _ in range(_TRIES):
            scene = self.around(way, radius)
            try:
                laid = lay(spans, material, self._with_cables(scene.obstacles, way, radius), dense)
            except NoWay as no_way:
                names = scene.names_crossed(no_way.line) or scene.names_at(no_way.line[:1])
                raise Refusal(f"{no_way}. {quoted(names) or 'A cable'} blocks it") from None
            if scene.covers(laid.line, radius, radius):
                break
            way = np.vstack([way, laid.line[::-1]])
        else:
            raise Refusal("there is no way between its ends that is near them")
        self.add_cable(laid.line, radius)
        self.lengths.append(float(lengths_along(laid.line)[-1]))
        self._tell(name, laid, scene, radius)
        return laid

    def _tell(self, name: str, laid: Laid, scene: Surroundings, radius: float) -> None:
        if share := laid.lengthened:
            self._report.infos.append(f"Lengthened '{name}' by {share:.0%}, as it was too short")
        if len(laid.cuts):
            is_on_scene = scene.obstacles.distances(laid.cuts) < radius / 100
            names = quoted(scene.names_at(laid.cuts[is_on_scene]))
            self._report.warnings.append(f"'{name}' cuts into {names or 'another cable'}")
        if laid.cuts_itself:
            self._report.warnings.append(f"'{name}' cuts into itself")

    def _with_cables(self, obstacles: Obstacles, way: Floats, radius: float) -> Obstacles:
        box = box_round(way, _margin(way, radius))
        for own_radius, lines in self._cables.items():
            gaps = gaps_to_box(np.array([box_round(line) for line in lines]), box)
            if near := [line for line, gap in zip(lines, gaps, strict=True) if not gap]:
                obstacles = obstacles.with_cables(near, own_radius, finder_of(np.vstack(near)))
        return obstacles


def finder_of(points: Floats) -> Callable[[Floats], Ints]:
    """A function that gives, for any points, the indices of the nearest of these."""
    # The tree has single precision, so it is built round one of its points.
    origin = points[0]
    tree = KDTree(len(points))
    for index, point in enumerate((points - origin).tolist()):
        tree.insert(point, index)
    tree.balance()

    def find(queries: Floats) -> Ints:
        return np.array(
            [tree.find(each)[1] for each in (queries - origin).tolist()], dtype=np.int64
        )

    return find


def _margin(way: Floats, radius: float) -> float:
    return float(_MARGIN_SHARE * lengths_along(way)[-1] + _MARGIN_RADII * radius)
