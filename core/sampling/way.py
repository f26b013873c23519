"""The interface of the three ways of sampling: by tolerance, by spacing, and as a Bézier."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..base.cubics import Values
from ..base.tape import Tape
from ..base.tolerances import TINY
from ..base.vectors import diameters
from ..options import Options
from ..outline.outline import Outline
from ..outline.stretches import Stretches

# A stretch of at most this many edges is sampled with more care, as each saved point counts there.
FEW_EDGES = 32
# The tolerance over the curve's size, if none is given.
DEFAULT_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Chunk:
    """Some stretches that are sampled together. All arrays but `fine` have one entry for each."""

    stretches: Stretches
    #: The smooth curve over them, at this depth.
    fine: Tape
    depth: int
    #: The tolerance or the spacing, and the fewest edges that each may get.
    lengths: Floats
    fewest_edges: Ints
    #: Whether each of their edges already is one cubic, so that a Bézier needs no fitting.
    is_exact: bool
    #: Values such as the tilt, each scaled so that an error of 1 is allowed.
    watched: Sequence[Values]

    def watched_values(self) -> Floats:
        """One row for each of `watched`, and one column per fine point."""
        if not self.watched or self.fine.places is None:
            return np.empty((0, 0))
        owner = np.repeat(np.arange(len(self.stretches)), self.fine.sizes)
        whole, fraction = np.divmod(self.fine.places.clip(0, self.stretches.edges[owner] - 1e-9), 1)
        edges = self.stretches.point(whole.astype(np.int64), owner)
        return np.array([each(edges, fraction)[:, 0] for each in self.watched])


class Way(ABC):
    """A way to choose new points on the smooth curve.

    Subclasses override only the steps that differ.
    """

    #: The fewest edges that a closed curve may get.
    fewest_closed_edges = 3
    #: Whether it adds points where the radius or the tilt needs them.
    watches_values = True
    #: If it has one length for all edges: that, so that long stretches are not cut too short.
    spacing: float | None = None

    def __init__(self, outline: Outline, options: Options) -> None:
        self.outline, self.options = outline, options

    def estimate_points(self) -> int:
        """About how many points the result has. This is cheap."""
        with np.errstate(over="ignore"):
            edges = float(self._estimate_edges())
        return round(min(edges + int((self.outline.required | ~self.outline.active).sum()), 1e18))

    def kept_points(self) -> Bools:
        """The points of the outline that the result must have."""
        return self.outline.required

    def exact_stretches(self, first_edges: Ints) -> Bools:
        """Per stretch, given its first edge: whether its edges can be taken as they are."""
        return np.zeros(len(first_edges), dtype=bool)

    def has_sharp_turns(self, bulges: Floats, edges: Ints) -> Bools:
        """Which of these edges need a finer curve than their `bulges` alone would ask for."""
        return np.zeros(len(edges), dtype=bool)

    def handles(self, chunk: Chunk, starts: Floats, ends: Floats) -> tuple[Floats, ...]:
        """The `Handles` of the new edges, or nothing if they are straight."""
        return ()

    def lengths(self, stretches: Stretches, tape: Tape) -> Floats:
        """The tolerance or the spacing of each stretch."""
        if given := self.options.tolerance or self.options.spacing:
            return np.full(len(stretches), given)
        if self.outline.tolerances is not None:
            # A closed curve that is one cubic has no size by its points.
            bulges = tape.totals(self.outline.bulges[stretches.points]) / tape.sizes
            measured: Floats = self.outline.tolerances[stretches.point()]
            return np.where(measured > 0, measured, DEFAULT_TOLERANCE * bulges + TINY)
        if self.options.junctions:
            # A shared border must get the same tolerance in both of its curves.
            sizes = diameters(tape.positions.T, tape.starts)
        else:
            sizes = self.outline.batch.diameters[stretches.curve]
        # A curve that is one closed cubic has all its points in one place.
        bulges = tape.totals(self.outline.bulges[stretches.points]) / tape.sizes
        # However the curve is turned, the longest side of its box is at least this.
        sides = sizes / np.sqrt(3)
        return DEFAULT_TOLERANCE * np.where(sizes > 1e-90, sides, bulges + TINY)

    @abstractmethod
    def fine_points(self, ratios: Floats, with_care: Bools) -> Floats:
        """How many fine points an edge needs, whose bulge is `ratios` times the length above."""

    @abstractmethod
    def segments(self, chunk: Chunk, counts: Ints | None) -> tuple[Floats, Floats]:
        """The fractional columns of the fine curve at which the new edges start and end.

        With `counts`, each stretch gets that many edges, whatever the options would give.
        """

    @abstractmethod
    def _estimate_edges(self) -> float: ...


def as_segments(fine: Tape, columns: Floats) -> tuple[Floats, Floats]:
    """From the columns of all new points, with both ends of each stretch, to starts and ends."""
    inner = ~np.isin(columns[:-1], fine.ends)
    return columns[:-1][inner], columns[1:][inner]
