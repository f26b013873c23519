"""The smooth curve by tolerance, by spacing, or as a Bézier, instead of by depth."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints, group_sums, offsets_of
from ..monotone import Values, monotone_cubic
from ..options import MAX_DEPTH, Options
from ..prepare.outline import Outline
from ..prepare.stage import Extras
from ..rule.refine import Advance
from ..tape import Tape, at
from .cutting import CHUNK, cut
from .fine import add_position, refine_finely
from .fitting import Fit, distances_along, exact_handles
from .spacing import space_evenly
from .thinning import Limits, bends, chord_misfit, thin

# The share of a Bézier's tolerance that the fine points get. The rest is for those between.
FIT_SHARE = 0.9
# How much of a radius, over the largest, and of a tilt, in radians, a tolerance may lose.
RADIUS_ERROR, TILT_ERROR = 0.01, 0.02


class Samples(NamedTuple):
    """One row per new point. Its handles are those of the edge that it starts, or None."""

    edge: Ints
    fraction: Floats
    points: Floats
    leave: Floats | None = None
    arrive: Floats | None = None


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
        self._watched = [] if options.spacing else list(_watched(outline, extras, lean))
        self._stretches, self._length, self._depth, self._cubic = cut(
            outline, options, has_values=bool(self._watched), leans=bool(extras.bank)
        )
        #: The fewest edges that each stretch may get.
        self._least = np.where(self._stretches.closed, 2 if options.fits else 3, 1)

    def sample(self, sizes: Ints | None = None) -> Samples:
        """With `sizes`, each curve gets that many points, if it has room for its stops."""
        parts, counts = self._sample_all(self._depth, self._cubic, None)
        if sizes is not None and (counts != (wanted := self._share(counts, sizes))).any():
            needed = np.ceil(np.log2(4 * wanted / self._stretches.edges)).astype(np.int64)
            depth = np.maximum(self._depth, needed).clip(4, MAX_DEPTH)
            parts, _ = self._sample_all(depth, np.zeros_like(self._cubic), wanted)
        parts.insert(0, self._kept_points())
        order = np.argsort(np.concatenate([part.edge for part in parts]), kind="stable")
        columns = (each for each in zip(*parts, strict=True) if each[0] is not None)
        return Samples(*(np.concatenate(each)[order] for each in columns))

    def _kept_points(self) -> Samples:
        """Those that start an edge which is not refined."""
        batch, points = self._outline.batch, np.flatnonzero(~self._outline.active)
        third = (batch.points[batch.after(points)] - batch.points[points]) / 3
        handles = (third, third) if self._options.fits else ()
        return Samples(points, np.zeros(len(points)), batch.points[points], *handles)

    def _sample_all(
        self, depth: Ints, cubic: Bools, counts: Ints | None
    ) -> tuple[list[Samples], Ints]:
        """In chunks of stretches that are alike, and together of a bounded size."""
        parts, edges, kinds = [], self._stretches.edges, 2 * depth + cubic
        found = np.zeros_like(edges)
        for kind in np.unique(kinds):
            alike = np.flatnonzero(kinds == kind)
            numbers = np.cumsum(edges[alike] << depth[alike]) // CHUNK
            for chunk in np.split(alike, np.flatnonzero(np.diff(numbers)) + 1):
                fine = refine_finely(self._stretches[chunk], int(depth[chunk[0]]), self._options)
                part, found[chunk] = self._sample(fine, chunk, cubic[chunk[0]], counts)
                parts.append(part)
                self._options.check_size(int(found.sum()))
                if self._advance and counts is None:
                    self._advance(len(part.edge))
        return parts, found

    def _sample(
        self, fine: Tape, chunk: Ints, cubic: bool, counts: Ints | None
    ) -> tuple[Samples, Ints]:
        stretches = self._stretches[chunk]
        a, b = self._segments(fine, chunk, cubic, None if counts is None else counts[chunk])
        handles: tuple[Floats, ...] = ()
        if self._options.fits:
            columns = a.astype(np.int64), b.astype(np.int64)
            if cubic:
                handles = exact_handles(fine, columns[0])
            else:
                handles = Fit(fine, distances_along(fine), *columns).handles()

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
        places = at(fine.places, starts).clip(0, stretches.edges[owner] - 1e-6)
        before = offsets_of(stretches.edges)[owner]
        whole = np.maximum.accumulate(before + places.astype(np.int64)) - before
        rows = [add_position(each, fine.dims).T for each in (at(fine.points, starts), *handles)]
        samples = Samples(stretches.point(whole, owner), (places - whole).clip(0, 1), *rows)
        return samples, np.bincount(owner, minlength=len(chunk))

    def _segments(
        self, fine: Tape, chunk: Ints, cubic: bool, counts: Ints | None
    ) -> tuple[Floats, Floats]:
        """The columns, which may be fractional, at which the new edges start and end."""
        if spacing := self._options.spacing:
            loop = self._stretches[chunk].loop
            return space_evenly(fine, loop, spacing, self._least[chunk], counts)
        if counts is not None:
            columns = _spread_by_bend(fine, counts, whole=self._options.fits)
        elif cubic:
            by_number = fine.progress(np.ones(fine.points.shape[1]))
            columns = np.round(fine.evenly(by_number, self._stretches.edges[chunk]))
        else:
            a, b = self._thin(fine, chunk)
            return a.astype(np.float64), b.astype(np.float64)
        inner = ~np.isin(columns[:-1], fine.ends)
        return columns[:-1][inner], columns[1:][inner]

    def _thin(self, fine: Tape, chunk: Ints) -> tuple[Ints, Ints]:
        owner, least, values = np.repeat(chunk, fine.sizes), self._least[chunk], np.empty((0, 0))
        tolerance = self._length[owner]
        if self._watched and fine.places is not None:
            whole, fraction = np.divmod(fine.places.clip(0, self._stretches.edges[owner] - 1e-9), 1)
            edges = self._stretches.point(whole.astype(np.int64), owner)
            values = np.array([each(edges, fraction)[:, 0] for each in self._watched])
        turns, sags = bends(fine)
        # Bends near the tolerance, over a whole edge of the outline, may need no point at all.
        showing = sags * 4.0 ** self._depth[chunk[0]] > 8 * tolerance
        if not self._options.fits:
            limits = Limits(np.maximum(tolerance - 1.5 * sags, tolerance / 4) ** 2, values)
            needs = np.sqrt(sags / tolerance) * showing
            return thin(fine, least, partial(chord_misfit, fine, limits), False, needs)

        limits, along = Limits((FIT_SHARE * tolerance) ** 2, values), distances_along(fine)

        def misfit(a: Ints, b: Ints) -> tuple[Floats, Ints]:
            return Fit(fine, along, a, b).misfit(limits)

        # No cubic goes further than half a turn.
        return thin(fine, least, misfit, True, turns * showing / np.pi)

    def _share(self, needs: Ints, sizes: Ints) -> Ints:
        """Give out each curve's points among its stretches, by their needs."""
        curve, least, count = self._stretches.curve, self._least, len(sizes)
        kept = group_sums(~self._outline.active, self._outline.batch.offsets)
        spare = np.maximum(sizes - kept - np.bincount(curve, least, count), 0)
        weights = needs - least + 1e-6
        shares = np.cumsum(weights * (spare / (np.bincount(curve, weights, count) + 1e-100))[curve])
        return least + np.diff(np.round(shares + 1e-6), prepend=0).astype(np.int64)


def _watched(outline: Outline, extras: Extras, lean: Values | None) -> Iterator[Values]:
    """The tilt and the radius, in units of the error that each is allowed, if they vary by more."""
    if lean:
        yield lambda edges, fractions: lean(edges, fractions) / TILT_ERROR
    largest = 0 if extras.radius is None else abs(extras.radius).max(initial=0)
    for values, error, period in (
        (extras.tilt, TILT_ERROR, math.tau / TILT_ERROR),
        (extras.radius, RADIUS_ERROR * float(largest), None),
    ):
        if values is not None and len(values) and np.ptp(values) > error:
            yield monotone_cubic(outline, values.astype(np.float64) / error, period)[0]


def _spread_by_bend(fine: Tape, counts: Ints, whole: bool) -> Floats:
    """A given number of edges, shorter where the curve bends. With `whole`, on fine points."""
    roots, steps = np.sqrt(bends(fine)[1]), fine.steps()
    bent = fine.progress((roots + np.roll(roots, 1)) + 1e-6 * np.sqrt(steps))
    columns = fine.evenly(0.75 * bent + 0.25 * fine.progress(steps), counts)
    if whole:
        number = np.arange(len(columns))
        last = np.repeat(fine.ends - (np.cumsum(counts + 1) - 1), counts + 1)
        columns = np.minimum(np.maximum.accumulate(np.round(columns) - number), last) + number
    return columns
