"""The parts of an outline's curves between two cuts. Every stage works stretch by stretch."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.arrays import Bools, Floats, Ints, first_maxima, next_in_group, offsets_of, ranges
from ..base.batch import Batch
from ..base.tape import Tape
from .outline import Outline


@dataclass(frozen=True)
class Stretches:
    """One entry per stretch in each array."""

    outline: Outline
    curve: Ints
    #: The number of its first point in that curve, which may count round it in either direction.
    first: Ints
    edges: Ints
    #: Whether it is laid out from its far end.
    backwards: Bools

    @classmethod
    def between(cls, outline: Outline, cuts: Bools) -> "Stretches":
        """From each cut to the next one round its curve."""
        batch = outline.batch
        points = np.flatnonzero(cuts)
        curve = batch.curve_of(points)
        edges = next_in_group(points, curve, batch.sizes) - points
        return cls(outline, curve, points - batch.offsets[curve], edges, np.zeros_like(curve, bool))

    @classmethod
    def refined(cls, outline: Outline, cuts: Bools, anchors: Ints) -> "Stretches":
        """The active stretches between `cuts`. A closed curve without any is cut at its anchor.

        `anchors` has one point for each curve that is not empty.
        """
        batch = outline.batch
        cuts = cuts.copy()
        cuts[anchors] |= ~batch.any(cuts)[batch.sizes > 0]
        return cls.between(outline, cuts)[outline.active[cuts]]

    def __getitem__(self, key: slice | Bools | Ints) -> "Stretches":
        curve, first, edges = self.curve[key], self.first[key], self.edges[key]
        return Stretches(self.outline, curve, first, edges, self.backwards[key])

    def __len__(self) -> int:
        return len(self.curve)

    def point(self, steps: Ints | int = 0, stretches: Ints | slice = slice(None)) -> Ints:
        """The outline's index of the point that many steps after each one's first."""
        return self.outline.batch.index(self.curve[stretches], self.first[stretches] + steps)

    @property
    def closed(self) -> Bools:
        """Whether it goes once round its curve."""
        closed: Bools = self.edges == self.outline.batch.sizes[self.curve]
        return closed

    @property
    def loop(self) -> Bools:
        """Whether it is a whole closed curve with no required point, and so has no ends."""
        return self.closed & ~self.outline.required[self.point()]

    @cached_property
    def points(self) -> Ints:
        """The outline's index of every point, stretch after stretch, each with both of its ends."""
        sizes = self.edges + 1
        return self.outline.batch.index(
            np.repeat(self.curve, sizes), self.in_order(self.first, sizes)
        )

    def in_order(self, starts: Ints, sizes: Ints) -> Ints:
        """One range of numbers for each stretch, which runs down if the stretch is backwards."""
        numbers = ranges(starts, sizes)
        if not self.backwards.any():
            return numbers
        mirrored = np.repeat(2 * starts + sizes - 1, sizes) - numbers
        return np.where(np.repeat(self.backwards, sizes), mirrored, numbers)

    def in_fixed_direction(self) -> "Stretches":
        """Each in a direction that depends on its shape, and not on the curve that it is in."""
        ranks = _ranks(self.outline.batch)
        a, b, c, d = (ranks[self.point(each)] for each in (0, 1, self.edges - 1, self.edges))
        return replace(self, backwards=np.where(a == d, b > c, a > d))

    def tape(self) -> Tape:
        batch = self.outline.batch
        return Tape.of(batch.points.take(self.points, axis=0).T, self.edges + 1, batch.dims)

    def headings(self, only_where_required: bool = False) -> Floats | None:
        """The headings of all starts and then all ends, (rows, 2 × stretches), or zero for none.

        Headings with slack are left out.
        """
        if not (given := self.outline.given):
            return None
        first = self.point()
        last = self.point(self.edges - 1)
        end = self.point(self.edges)
        headings = np.vstack([given.leave[first], given.arrive[last]]).T
        end_points = np.append(first, end)
        heeded = (given.slack[end_points] == 0) & (
            self.outline.required[end_points] | (not only_where_required)
        )
        return np.where(heeded, headings, 0)

    def widened(self, reach: int) -> tuple["Stretches", Ints, Ints]:
        """With up to `reach` more edges on each side, but not beyond a pinned point.

        Also returns how many were added before and after each.
        """
        outward = np.arange(reach)[:, None]
        lead, trail = (
            np.logical_and.accumulate(~self.outline.pinned[self.point(steps)]).sum(axis=0)
            for steps in (-outward, self.edges + outward)
        )
        return replace(self, first=self.first - lead, edges=lead + self.edges + trail), lead, trail

    def as_outline(self) -> Outline:
        """Each as an open curve of its own, with pinned ends."""
        forwards = replace(self, backwards=np.zeros_like(self.backwards))
        outline = self.outline.take(forwards.points)
        offsets = offsets_of(self.edges + 1)
        outline.active[offsets[1:] - 1] = False
        outline.pinned[offsets[:-1]] = outline.pinned[offsets[1:] - 1] = True
        batch = replace(outline.batch, offsets=offsets, cyclic=forwards.backwards)
        return replace(outline, batch=batch)


def fixed_starts(batch: Batch) -> Ints:
    """One point of each curve that has any. It does not depend on where the curve starts."""
    return first_maxima(_ranks(batch), batch.firsts)


def _ranks(batch: Batch) -> Floats:
    """The points' heights along an odd direction, in which no drawn straight has two equal ones."""
    return batch.positions @ np.sqrt(np.arange(batch.dims) + np.pi)
