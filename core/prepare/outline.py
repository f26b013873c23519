"""What a rule is given: the points that count, the edges to refine, and the points that stay.

Open ends, corners, junctions and the ends of a selection are all one thing here: a pinned point.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Ints, group_sums, offsets_of
from ..batch import Batch


@dataclass(frozen=True)
class Guides:
    """What is laid down about the curve beforehand. One row per edge."""

    #: Whether the edge is a given cubic, with the control points p, p + leave, next p - arrive and
    #: next p, of which the inner two have this weight. Such an edge needs no rule.
    drawn: Bools
    weight: Floats
    #: On any other edge they are headings at a pinned point, or zero for none. The curve may
    #: differ from a heading by the `slack` of that point, in radians.
    leave: Floats
    arrive: Floats
    slack: Floats

    @classmethod
    def none(cls, batch: Batch) -> "Guides":
        count, (leave, arrive) = len(batch.points), np.zeros((2, *batch.points.shape))
        return cls(np.zeros(count, dtype=bool), np.ones(count), leave, arrive, np.zeros(count))

    def __getitem__(self, edges: Ints) -> "Guides":
        return Guides(*(values[edges] for values in vars(self).values()))


@dataclass(frozen=True)
class Outline:
    batch: Batch
    #: Per point: the input point that it stands for.
    origins: Ints
    #: Per edge: whether it is refined.
    active: Bools
    #: Per point: whether it stays in place.
    pinned: Bools
    guides: Guides | None = None

    @property
    def refined(self) -> Bools:
        """Per curve: whether it has an active edge."""
        refined: Bools = group_sums(self.active, self.batch.offsets) > 0
        return refined

    @property
    def drawn(self) -> Bools:
        return self.guides.drawn if self.guides else np.zeros_like(self.active)

    @property
    def inner(self) -> Bools:
        """Per point: whether both of its edges are refined."""
        inner: Bools = self.active & self.batch.preceding(self.active)
        return inner

    def take(self, points: Ints) -> "Outline":
        """These points, each with the edge that it starts. They must be sorted by curve."""
        batch = self.batch
        sizes = np.bincount(batch.curve_of(points), minlength=len(batch.sizes))
        return Outline(
            replace(batch, points=batch.points[points], offsets=offsets_of(sizes)),
            self.origins[points],
            self.active[points],
            self.pinned[points],
            self.guides and self.guides[points],
        )

    def with_guides(self) -> tuple["Outline", Guides]:
        """Itself with guides, and those to be filled in."""
        guides = self.guides or Guides.none(self.batch)
        return replace(self, guides=guides), guides
