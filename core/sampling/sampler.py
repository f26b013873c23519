"""The smooth curve by tolerance, by spacing, or as a Bézier, instead of by depth.

Each stretch is first refined by depth until it is fine enough. A `Way` then chooses the new points
on that fine curve.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, group_sums, offsets_of
from ..base.cubics import Values
from ..base.tape import between_columns
from ..base.tolerances import TINY
from ..options import MAX_DEPTH, Options
from ..outline.extras import Extras
from ..outline.outline import Outline
from ..refining.monotone import monotone_cubic
from ..refining.refiner import Advance
from .as_bezier import AsBezier
from .by_spacing import BySpacing
from .by_tolerance import ByTolerance
from .fine_curve import add_position, refine_finely
from .layout import CHUNK, lay_out
from .way import Chunk, Way

# The error that thinning may cause in a radius, over the largest one.
RADIUS_ERROR = 0.01
# The error that it may cause in a tilt, in radians.
TILT_ERROR = 0.02
# A pen's pressure is never steady, and what is left of its shaking should cost no knots.
SHAKY_RADIUS_ERROR = 0.1


class Samples(NamedTuple):
    """One row per new point."""

    #: Where it lies on the outline.
    edge: Ints
    fraction: Floats
    points: Floats
    #: Only for a Bézier: the `Handles` of the segment that it starts.
    leave: Floats | None = None
    arrive: Floats | None = None


def way_for(outline: Outline, options: Options) -> Way:
    if options.makes_bezier:
        return AsBezier(outline, options)
    return BySpacing(outline, options) if options.spacing else ByTolerance(outline, options)


class Sampler:
    def __init__(
        self,
        outline: Outline,
        options: Options,
        extras: Extras,
        lean: Values | None,
        advance: Advance | None,
    ) -> None:
        self._outline, self._options, self._advance = outline, options, advance
        self._way = way = way_for(outline, options)
        self._watched = list(_watched(outline, extras, lean)) if way.watches_values else []
        self._layout = lay_out(way, has_values=bool(self._watched), leans=bool(extras.bank))
        self._stretches = self._layout.stretches
        self._fewest_edges = np.where(self._stretches.closed, way.fewest_closed_edges, 1)

    def sample(self, sizes: Ints | None = None) -> Samples:
        """With `sizes`, each curve gets that many points, if that covers its required ones."""
        _, _, depths, is_exact = self._layout
        parts, counts = self._sample_all(depths, is_exact, None)
        if sizes is not None and (counts != (wanted := self._share_out(counts, sizes))).any():
            needed = np.ceil(np.log2(4 * wanted / self._stretches.edges)).astype(np.int64)
            depths = np.maximum(depths, needed).clip(4, MAX_DEPTH)
            parts, _ = self._sample_all(depths, np.zeros_like(is_exact), wanted)
        parts.insert(0, self._unrefined_points())
        order = np.argsort(np.concatenate([part.edge for part in parts]), kind="stable")
        columns = (each for each in zip(*parts, strict=True) if each[0] is not None)
        return Samples(*(np.concatenate(each)[order] for each in columns))

    def _unrefined_points(self) -> Samples:
        """Those that start an edge which is not refined."""
        batch = self._outline.batch
        points = np.flatnonzero(~self._outline.active)
        third = (batch.points[batch.after(points)] - batch.points[points]) / 3
        handles = (third, third) if self._options.makes_bezier else ()
        return Samples(points, np.zeros(len(points)), batch.points[points], *handles)

    def _sample_all(
        self, depths: Ints, is_exact: Bools, counts: Ints | None
    ) -> tuple[list[Samples], Ints]:
        """The samples of each chunk, and the number of new edges of each stretch."""
        parts = []
        edges = self._stretches.edges
        kinds = 2 * depths + is_exact
        found = np.zeros_like(edges)
        for kind in np.unique(kinds):
            alike = np.flatnonzero(kinds == kind)
            numbers = np.cumsum(edges[alike] << depths[alike]) // CHUNK
            for chosen in np.split(alike, np.flatnonzero(np.diff(numbers)) + 1):
                chunk = self._chunk(chosen, int(depths[chosen[0]]), bool(is_exact[chosen[0]]))
                part, found[chosen] = self._sample(
                    chunk, None if counts is None else counts[chosen]
                )
                parts.append(part)
                self._options.check_size(int(found.sum()))
                if self._advance and counts is None:
                    self._advance(len(part.edge))
        return parts, found

    def _chunk(self, chosen: Ints, depth: int, is_exact: bool) -> Chunk:
        stretches = self._stretches[chosen]
        lengths = self._layout.lengths[chosen]
        fine = refine_finely(stretches, depth, self._options)
        fewest = self._fewest_edges[chosen]
        return Chunk(stretches, fine, depth, lengths, fewest, is_exact, self._watched)

    def _sample(self, chunk: Chunk, counts: Ints | None) -> tuple[Samples, Ints]:
        stretches, fine = chunk.stretches, chunk.fine
        a, b = self._way.segments(chunk, counts)
        handles = self._way.handles(chunk, a, b)

        # Back to each curve's own direction.
        owner = fine.stretch_of(a)
        backwards = stretches.backwards[owner]
        order = np.argsort(
            np.where(backwards, (fine.starts + fine.ends)[owner] - b, a), kind="stable"
        )
        starts = np.where(backwards, b, a)[order]
        if handles:
            handles = tuple(
                np.where(backwards, -y, x)[:, order] for x, y in (handles, handles[::-1])
            )

        assert fine.places is not None
        places = between_columns(fine.places, starts).clip(0, stretches.edges[owner] - 1e-6)
        before = offsets_of(stretches.edges)[owner]
        whole = np.maximum.accumulate(before + places.astype(np.int64)) - before
        rows = [
            add_position(each, fine.dims).T
            for each in (between_columns(fine.points, starts), *handles)
        ]
        samples = Samples(stretches.point(whole, owner), (places - whole).clip(0, 1), *rows)
        return samples, np.bincount(owner, minlength=len(stretches))

    def _share_out(self, needs: Ints, sizes: Ints) -> Ints:
        """The edges for each stretch, in proportion to its `needs`, to give each curve its size."""
        curve = self._stretches.curve
        least = self._fewest_edges
        count = len(sizes)
        kept = group_sums(~self._outline.active, self._outline.batch.offsets)
        spare = np.maximum(sizes - kept - np.bincount(curve, least, count), 0)
        weights = needs - least + 1e-6
        shares = np.cumsum(weights * (spare / (np.bincount(curve, weights, count) + TINY))[curve])
        return least + np.diff(np.round(shares + 1e-6), prepend=0).astype(np.int64)


def _watched(outline: Outline, extras: Extras, lean: Values | None) -> Iterator[Values]:
    """The lean, the tilt and the radius, if they vary, each scaled so that it may be off by 1."""
    if lean:
        yield lambda edges, fractions: lean(edges, fractions) / TILT_ERROR
    largest = 0 if extras.radius is None else abs(extras.radius).max(initial=0)
    share: Floats | float = RADIUS_ERROR
    if extras.is_shaky is not None:
        is_shaky = outline.source.per_point(outline.source.any(extras.is_shaky))
        share = np.where(is_shaky, SHAKY_RADIUS_ERROR, RADIUS_ERROR)
    for values, error, period in (
        (extras.tilt, TILT_ERROR, math.tau / TILT_ERROR),
        (extras.radius, share * float(largest), None),
    ):
        if values is not None and len(values) and np.ptp(values) > np.min(error):
            yield monotone_cubic(outline, values.astype(np.float64) / error, period)[0]
