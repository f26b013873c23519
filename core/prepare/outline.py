"""What a rule is given: the points that count, the edges to refine, and the points that stay.

Open ends, corners, junctions and the ends of a selection are all one thing here: a pinned point.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints, angles_between, offsets_of, row_lengths
from ..batch import Batch
from .cubics import Cubics


@dataclass(frozen=True)
class Guides:
    """What is laid down about the curve beforehand. One row per edge."""

    #: Whether the edge is a given cubic, with these handles and weights. It then needs no rule.
    drawn: Bools
    weights: Floats
    #: On any other edge they are headings at a pinned point, or zero for none. The curve may
    #: differ from a heading by the `slack` of that point, in radians.
    leave: Floats
    arrive: Floats
    slack: Floats

    @classmethod
    def none(cls, batch: Batch) -> "Guides":
        count, (leave, arrive) = len(batch.points), np.zeros((2, *batch.points.shape))
        return cls(np.zeros(count, dtype=bool), np.ones((count, 2)), leave, arrive, np.zeros(count))

    def __getitem__(self, edges: Ints) -> "Guides":
        return Guides(*(values[edges] for values in vars(self).values()))

    def draw(self, edges: Ints, cubics: Cubics) -> None:
        self.drawn[edges], self.weights[edges] = True, cubics.weights
        self.leave[edges], self.arrive[edges] = cubics.leave, cubics.arrive


@dataclass(frozen=True)
class Outline:
    #: The input, and the points that count.
    source: Batch
    batch: Batch
    #: Per point: the index of the input point that it stands for, plus a fraction of the next edge.
    origins: Floats
    #: Per edge: whether it is refined.
    active: Bools
    #: Per point: whether it stays in place, with the rule working on either side by itself.
    pinned: Bools
    #: Per point: whether it is an end, a corner or a junction, which every result must contain.
    stops: Bools
    guides: Guides | None = None

    @classmethod
    def of(cls, batch: Batch, active: Bools) -> "Outline":
        ends = ~(active & batch.preceding(active))
        return cls(
            batch, batch, np.arange(len(active), dtype=np.float64), active, ends, ends.copy()
        )

    @cached_property
    def lengths(self) -> Floats:
        """Of the active edges. Riders count: points that part in a shape key are not the same."""
        return row_lengths(self.batch.differences(self.batch.points)) * self.active

    @property
    def refined(self) -> Bools:
        """Per curve: whether it has an active edge."""
        return self.batch.any(self.active)

    @property
    def drawn(self) -> Bools:
        return self.guides.drawn if self.guides else np.zeros_like(self.active)

    @property
    def inner(self) -> Bools:
        """Per point: whether both of its edges are refined."""
        inner: Bools = self.active & self.batch.preceding(self.active)
        return inner

    @property
    def corners(self) -> Bools:
        """Per point: whether the line may have a kink there."""
        sharp: Bools = self.stops & self.pinned
        if guides := self.guides:  # Not at a junction that the curve is steered through.
            sharp &= ~(self.inner & ~guides.drawn & guides.leave.any(axis=1) & (guides.slack == 0))
        return sharp

    @cached_property
    def bulges(self) -> Floats:
        """Per edge: about how far the curve strays from it, riders included."""
        chords = self.batch.differences(self.batch.points)
        turns = angles_between(*self.directions()) * ~(self.stops & self.pinned)
        found = row_lengths(chords) * np.maximum(turns, self.batch.following(turns)) / 8
        if len(drawn := np.flatnonzero(self.drawn)):
            cubics, third = self.cubics(drawn), chords[drawn] / 3
            found[drawn] = 0.4 * (
                row_lengths(cubics.leave - third) + row_lengths(cubics.arrive - third)
            )
        return found * self.active

    def cubics(self, edges: Ints) -> Cubics:
        """These drawn edges."""
        assert self.guides
        points, guides = self.batch.points, self.guides[edges]
        ends = points[self.batch.after(edges)]
        return Cubics(points[edges], guides.leave, guides.arrive, ends, guides.weights)

    def directions(self) -> tuple[Floats, Floats]:
        """Per point: which way the line comes in, and which way it goes on."""
        leaving = arriving = self.batch.differences(self.batch.points)
        if len(edges := np.flatnonzero(self.drawn)):
            arriving = leaving.copy()
            leaving[edges], arriving[edges] = self.cubics(edges).directions()
        return self.batch.preceding(arriving), leaving

    def turns(self) -> Floats:
        """The angle by which the line turns at each point. Beside an edge of no length it is 0."""
        return angles_between(*(each[:, : self.batch.dims] for each in self.directions()))

    def pin(self, points: Bools) -> "Outline":
        return replace(self, pinned=self.pinned | points, stops=self.stops | points)

    def leave(self, edges: Bools) -> "Outline":
        """With these edges as straight as they came."""
        outline = replace(self, active=self.active & ~edges)
        if self.guides:
            outline = replace(outline, guides=replace(self.guides, drawn=self.drawn & ~edges))
        return outline.pin(~outline.inner)

    def with_dims(self, dims: int) -> "Outline":
        """With 2 it is seen from above, and the heights ride along."""
        return replace(self, batch=replace(self.batch, dims=dims))

    def split(self, places: Floats) -> "Outline":
        """With new points at these sorted places, each the number of an edge plus a fraction."""
        if not len(places):
            return self
        batch, (whole, t) = self.batch, np.divmod(places, 1)
        edges = whole.astype(np.int64)
        owners = np.sort(np.append(np.arange(len(self.active)), edges))
        split, new = self.take(owners), edges + 1 + np.arange(len(edges))
        ends = batch.after(edges)
        split.batch.points[new] += t[:, None] * (batch.points[ends] - batch.points[edges])
        # Across the seam, and on a NURBS, the next origin need not be one further.
        steps = self.origins[ends] - self.origins[edges]
        split.origins[new] += t * np.where(steps < 0, 1 - self.origins[edges] % 1, steps)
        split.pinned[new], split.stops[new] = split.drawn[new], False

        if guides := split.guides:
            guides.leave[new] = guides.arrive[new - 1] = guides.slack[new] = 0.0
            starts, stops = np.zeros(len(owners)), np.ones(len(owners))
            starts[new] = stops[new - 1] = t
            parts = np.flatnonzero(guides.drawn & (stops - starts < 1))
            cubics = self.cubics(owners[parts]).part(starts[parts], stops[parts])
            guides.draw(parts, cubics)
            split.batch.points[parts[starts[parts] > 0]] = cubics.start[starts[parts] > 0]
        return split

    def take(self, points: Ints) -> "Outline":
        """These points, each with the edge that it starts. They must be sorted by curve."""
        batch = self.batch
        sizes = np.bincount(batch.curve_of(points), minlength=len(batch.sizes))
        return Outline(
            self.source,
            replace(batch, points=batch.points[points], offsets=offsets_of(sizes)),
            self.origins[points],
            self.active[points],
            self.pinned[points],
            self.stops[points],
            self.guides and self.guides[points],
        )

    def keep(self, points: Bools) -> "Outline":
        return self if points.all() else self.take(np.flatnonzero(points))

    def with_guides(self) -> tuple["Outline", Guides]:
        """Itself with guides, and those to be filled in."""
        guides = self.guides or Guides.none(self.batch)
        return replace(self, guides=guides), guides
