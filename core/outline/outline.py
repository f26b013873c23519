"""What a rule is given: the points that count, the edges to refine, and the points that stay.

Open ends, corners, junctions and the ends of a selection are all one thing here: a pinned point.
The rule refines the stretch between two pinned points as an open curve of its own.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.arrays import Bools, Floats, Ints, offsets_of, ranges
from ..base.batch import Batch
from ..base.cubics import Cubics
from ..base.vectors import angles_between, row_lengths


@dataclass(frozen=True)
class GivenEdges:
    """What is known about the curve before the rule runs. Each array has one row per edge."""

    #: Whether the edge is a cubic with these `weights`, and the handles `leave` and `arrive`.
    has_cubic: Bools
    weights: Floats
    #: On an edge without a cubic, these are its headings at its two ends, or zero for none.
    leave: Floats
    arrive: Floats
    #: How far the curve may differ from the heading at the start of the edge, in radians.
    slack: Floats

    @classmethod
    def none(cls, batch: Batch) -> "GivenEdges":
        count = len(batch.points)
        (leave, arrive) = np.zeros((2, *batch.points.shape))
        return cls(np.zeros(count, dtype=bool), np.ones((count, 2)), leave, arrive, np.zeros(count))

    def __getitem__(self, edges: Ints) -> "GivenEdges":
        return GivenEdges(*(values[edges] for values in vars(self).values()))

    def set_cubics(self, edges: Ints, cubics: Cubics) -> None:
        self.has_cubic[edges], self.weights[edges] = True, cubics.weights
        self.leave[edges], self.arrive[edges] = cubics.leave, cubics.arrive


@dataclass(frozen=True)
class Outline:
    source: Batch
    #: The points that count. Doubled ones are gone, and fillets have added others.
    batch: Batch
    #: Per point: the index of the input point that it stands for, plus a fraction of the next edge.
    origins: Floats
    #: Per edge: whether it is refined.
    active: Bools
    #: Per point: whether it stays in place, with the rule working on either side by itself.
    pinned: Bools
    #: Per point: whether it is an end, a corner or a junction, which every result must contain.
    required: Bools
    #: None as long as nothing is given for any edge.
    given: GivenEdges | None = None
    #: Only after Clean Up, per edge: how closely the line is known.
    tolerances: Floats | None = None
    #: Only with Max Distance, per edge: the share of its length that the rule gets to see.
    shares: Floats | None = None
    #: Only with Max Distance, per point: how far the stages still to come may move the curve there.
    room: Floats | None = None

    @classmethod
    def of(cls, batch: Batch, active: Bools) -> "Outline":
        ends = ~(active & batch.preceding(active))
        return cls(
            batch, batch, np.arange(len(active), dtype=np.float64), active, ends, ends.copy()
        )

    @cached_property
    def lengths(self) -> Floats:
        """Of the active edges, and 0 for others.

        The carried columns count, so two points that part in a shape key are not in one place.
        """
        return row_lengths(self.batch.differences(self.batch.points)) * self.active

    @property
    def refined(self) -> Bools:
        """Per curve: whether it has an active edge."""
        return self.batch.any(self.active)

    @property
    def has_cubic(self) -> Bools:
        """Per edge: whether its shape is a given cubic, so that it needs no rule."""
        return self.given.has_cubic if self.given else np.zeros_like(self.active)

    @property
    def is_shortened(self) -> Bools:
        """Per edge: whether Max Distance holds the curve closer to it than the rule would."""
        return np.zeros_like(self.active) if self.shares is None else self.shares < 1

    @property
    def inner(self) -> Bools:
        """Per point: whether both of its edges are refined."""
        inner: Bools = self.active & self.batch.preceding(self.active)
        return inner

    @property
    def corners(self) -> Bools:
        """Per point: whether the line may have a kink there."""
        sharp: Bools = self.required & self.pinned
        if given := self.given:  # Not at a junction where both sides have one heading.
            sharp &= ~(self.inner & ~given.has_cubic & given.leave.any(axis=1) & (given.slack == 0))
        return sharp

    @cached_property
    def bulges(self) -> Floats:
        """Per edge: about how far the smooth curve strays from it, in any shape key."""
        chords = self.batch.differences(self.batch.points)
        turns = angles_between(*self.directions()) * ~(self.required & self.pinned)
        found = row_lengths(chords) * np.maximum(turns, self.batch.following(turns)) / 8
        if len(drawn := np.flatnonzero(self.has_cubic)):
            cubics = self.cubics(drawn)
            third = chords[drawn] / 3
            found[drawn] = 0.4 * (
                row_lengths(cubics.leave - third) + row_lengths(cubics.arrive - third)
            )
        return found * self.active

    def cubics(self, edges: Ints) -> Cubics:
        """The given cubics of these edges."""
        assert self.given
        points = self.batch.points
        given = self.given[edges]
        ends = points[self.batch.after(edges)]
        return Cubics(points[edges], given.leave, given.arrive, ends, given.weights)

    def directions(self) -> tuple[Floats, Floats]:
        """Per point: which way the line comes in, and which way it goes on."""
        leaving = arriving = self.batch.differences(self.batch.points)
        if len(edges := np.flatnonzero(self.has_cubic)):
            arriving = leaving.copy()
            leaving[edges], arriving[edges] = self.cubics(edges).directions()
        return self.batch.preceding(arriving), leaving

    def turns(self) -> Floats:
        """The angle by which the line turns at each point. Beside an edge of no length it is 0."""
        return angles_between(*(each[:, : self.batch.dims] for each in self.directions()))

    def pin(self, points: Bools) -> "Outline":
        """With these points pinned and required too."""
        return replace(self, pinned=self.pinned | points, required=self.required | points)

    def keep_straight(self, edges: Bools) -> "Outline":
        """With these edges no longer refined, and their ends pinned."""
        outline = replace(self, active=self.active & ~edges)
        if self.given:
            outline = replace(outline, given=replace(self.given, has_cubic=self.has_cubic & ~edges))
        return outline.pin(~outline.inner)

    def moved(self, shifts: Floats) -> "Outline":
        """With each position moved by its row of `shifts`, and each shape key along with it."""
        points = self.batch.points.copy()
        dims = self.source.dims
        for first in range(0, points.shape[1], dims):
            points[:, first : first + shifts.shape[1]] += shifts
        return replace(self, batch=replace(self.batch, points=points))

    def with_dims(self, dims: int) -> "Outline":
        """With only so many columns as its position. With 2, it is seen from above."""
        return replace(self, batch=replace(self.batch, dims=dims))

    def split(self, places: Floats) -> "Outline":
        """With new points at these sorted places, each the number of an edge plus a fraction."""
        if not len(places):
            return self
        batch = self.batch
        (whole, t) = np.divmod(places, 1)
        edges = whole.astype(np.int64)
        owners = np.sort(np.append(np.arange(len(self.active)), edges))
        split = self.take(owners)
        new = edges + 1 + np.arange(len(edges))
        ends = batch.after(edges)
        split.batch.points[new] += t[:, None] * (batch.points[ends] - batch.points[edges])
        # Across the seam, and on a NURBS, the next origin need not be one further.
        steps = self.origins[ends] - self.origins[edges]
        split.origins[new] += t * np.where(steps < 0, 1 - self.origins[edges] % 1, steps)
        split.pinned[new], split.required[new] = split.has_cubic[new], False

        if given := split.given:
            given.leave[new] = given.arrive[new - 1] = given.slack[new] = 0.0
            starts, stops = np.zeros(len(owners)), np.ones(len(owners))
            starts[new] = stops[new - 1] = t
            parts = np.flatnonzero(given.has_cubic & (stops - starts < 1))
            cubics = self.cubics(owners[parts]).part(starts[parts], stops[parts])
            given.set_cubics(parts, cubics)
            split.batch.points[parts[starts[parts] > 0]] = cubics.start[starts[parts] > 0]
        return split

    def in_parts(self, counts: Ints) -> "Outline":
        """With each edge split into so many equal parts."""
        edges = np.arange(len(counts)).repeat(counts - 1)
        return self.split(edges + ranges(np.ones_like(counts), counts - 1) / counts[edges])

    def take(self, points: Ints) -> "Outline":
        """These points, each with the edge that it starts. They must be sorted by curve."""
        batch = self.batch
        sizes = np.bincount(batch.curve_of(points), minlength=len(batch.sizes))
        optional = self.tolerances, self.shares, self.room
        return Outline(
            self.source,
            replace(batch, points=batch.points[points], offsets=offsets_of(sizes)),
            self.origins[points],
            self.active[points],
            self.pinned[points],
            self.required[points],
            self.given and self.given[points],
            *(None if each is None else each[points] for each in optional),
        )

    def reversed(self, curves: Bools) -> "Outline":
        """With these curves turned round. Their origins change sign, so that they still rise."""
        batch = self.batch
        own = np.arange(len(self.active))
        turns = batch.per_point(curves)
        points = np.where(
            turns, batch.per_point(batch.offsets[:-1] + batch.offsets[1:] - 1) - own, own
        )
        outline = self.take(points)
        edges = self.take(np.where(turns, batch.before(points), own))
        if given := edges.given:
            assert outline.given
            given.leave[turns], given.arrive[turns] = -given.arrive[turns], -given.leave[turns]
            given.weights[turns], given.slack[:] = given.weights[turns, ::-1], outline.given.slack
        origins = np.where(turns, -outline.origins, outline.origins)
        outline = replace(outline, origins=origins, active=edges.active, given=given)
        return replace(outline, tolerances=edges.tolerances, shares=edges.shares)

    def keep(self, points: Bools) -> "Outline":
        """With only the flagged points."""
        return self if points.all() else self.take(np.flatnonzero(points))

    def with_given(self) -> tuple["Outline", GivenEdges]:
        """The outline with its `given` arrays made if need be, and those arrays, to fill in."""
        given = self.given or GivenEdges.none(self.batch)
        return replace(self, given=given), given
