"""The smooth curve by tolerance, by spacing, or as a Bézier, instead of by depth."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ints, column_lengths, group_sums, offsets_of
from ..options import Options
from ..prepare.outline import Outline
from ..rule.plan import check_size
from ..rule.refine import Advance
from .fine import Fine, add_position, at, refine_sections
from .fitting import Fit, distances_along, exact_handles
from .sections import Sections, cut_sections, with_room_for
from .spacing import space_evenly
from .thinning import Limits, bends, chord_misfit, thin

#: Rows of values at these edges and fractions, in units of the error that is allowed them.
Values = Callable[[Ints, Floats], Floats]

# The share of a Bézier's tolerance that the fine points get. The rest is for those between.
FIT_SHARE = 0.9


class Samples(NamedTuple):
    """One row per new point. Its handles are those of the edge that it starts, or None."""

    edge: Ints
    fraction: Floats
    points: Floats
    leave: Floats | None = None
    arrive: Floats | None = None


@dataclass(frozen=True)
class Sampler:
    outline: Outline
    options: Options
    values: Values | None = None
    advance: Advance | None = None

    def sample(self, sizes: Ints | None = None) -> Samples:
        """With `sizes`, each curve gets that many points, if it has room for its stops."""
        outline = self.outline
        parts = [self._kept_points()]
        if outline.active.any():
            sections = cut_sections(outline, self.options, self.values is not None)
            found, counts = self._sample_all(sections, None)
            if (
                sizes is not None
                and (counts != (wanted := self._share(sections, counts, sizes))).any()
            ):
                found, _ = self._sample_all(with_room_for(sections, wanted), wanted)
            parts += found
        order = np.argsort(np.concatenate([part.edge for part in parts]), kind="stable")
        columns: Any = (each for each in zip(*parts, strict=True) if each[0] is not None)
        return Samples(*(np.concatenate(each)[order] for each in columns))

    def _kept_points(self) -> Samples:
        """Those that start an edge which is not refined."""
        batch, points = self.outline.batch, np.flatnonzero(~self.outline.active)
        third = (batch.points[batch.after(points)] - batch.points[points]) / 3
        handles = (third, third) if self.options.fits else ()
        return Samples(points, np.zeros(len(points)), batch.points[points], *handles)

    def _sample_all(self, sections: Sections, counts: Ints | None) -> tuple[list[Samples], Ints]:
        parts, found = [], np.zeros_like(sections.edges)
        for chunk in sections.chunks():
            part, found[chunk] = self._sample(
                sections[chunk], None if counts is None else counts[chunk]
            )
            parts.append(part)
            check_size(int(found.sum()), self.options)
            if self.advance and counts is None:
                self.advance(len(part.edge))
        return parts, found

    def _sample(self, sections: Sections, counts: Ints | None) -> tuple[Samples, Ints]:
        fine = refine_sections(self.outline, self.options, sections)
        a, b = self._segments(fine, sections, counts)
        handles: tuple[Floats, ...] = ()
        if self.options.fits:
            columns = a.astype(np.int64), b.astype(np.int64)
            if sections.cubic[0]:
                handles = exact_handles(fine, columns[0])
            else:
                handles = Fit(fine, distances_along(fine), *columns).handles()

        # Back to each curve's own direction.
        section = np.searchsorted(fine.starts, a, side="right") - 1
        counts = np.bincount(section, minlength=len(fine.starts))
        backwards, offsets = sections.backwards[section], offsets_of(counts)
        order = np.arange(len(a))
        order = np.where(backwards, (offsets[:-1] + offsets[1:] - 1)[section] - order, order)
        nodes = np.where(backwards, b, a)[order]
        if handles:
            handles = tuple(
                np.where(backwards, -y, x)[:, order] for x, y in (handles, handles[::-1])
            )

        places = at(fine.places, nodes).clip(0, sections.edges[section] - 1e-6)
        before = offsets_of(sections.edges)[section]
        whole = np.maximum.accumulate(before + places.astype(np.int64)) - before
        edge, fraction = (
            self._on_outline(sections.first[section], whole),
            (places - whole).clip(0, 1),
        )
        rows = [add_position(each, fine.dims).T for each in (at(fine.points, nodes), *handles)]
        return Samples(edge, fraction, *rows), counts

    def _segments(
        self, fine: Fine, sections: Sections, counts: Ints | None
    ) -> tuple[Floats, Floats]:
        """The columns, which may be fractional, at which the new edges start and end."""
        if self.options.spacing:
            nodes = space_evenly(fine, sections.length, sections.least, counts)
        elif counts is not None:
            nodes = _spread_by_bend(fine, counts, whole=self.options.fits)
        elif sections.cubic[0]:
            nodes = np.round(
                fine.evenly(fine.accumulated(np.ones(len(fine.places))), sections.edges)
            )
        else:
            a, b = self._thin(fine, sections)
            return a.astype(np.float64), b.astype(np.float64)
        inner = ~np.isin(nodes[:-1], fine.ends)
        return nodes[:-1][inner], nodes[1:][inner]

    def _thin(self, fine: Fine, sections: Sections) -> tuple[Ints, Ints]:
        tolerance, values = np.repeat(sections.length, fine.sizes), np.empty((0, 0))
        if self.values:
            whole, fraction = np.divmod(
                fine.places.clip(0, np.repeat(sections.edges, fine.sizes) - 1e-9), 1
            )
            values = self.values(
                self._on_outline(np.repeat(sections.first, fine.sizes), whole), fraction
            )
        turns, sags = bends(fine)
        # Bends near the tolerance, over a whole edge of the outline, may need no point at all.
        showing = sags * 4.0 ** sections.depth[0] > 8 * tolerance
        if not self.options.fits:
            limits = Limits(np.maximum(tolerance - 1.5 * sags, tolerance / 4) ** 2, values)
            needs = np.sqrt(sags / tolerance) * showing
            return thin(fine, sections.least, partial(chord_misfit, fine, limits), False, needs)

        limits, along = Limits((FIT_SHARE * tolerance) ** 2, values), distances_along(fine)

        def misfit(a: Ints, b: Ints) -> tuple[Floats, Ints]:
            return Fit(fine, along, a, b).misfit(limits)

        # No cubic goes further than half a turn.
        return thin(fine, sections.least, misfit, True, turns * showing / np.pi)

    def _on_outline(self, first: Ints, steps: Floats | Ints) -> Ints:
        """The edges that many steps after `first`."""
        batch = self.outline.batch
        curves = batch.curve_of(first)
        return batch.index(curves, first - batch.offsets[curves] + steps.astype(np.int64))

    def _share(self, sections: Sections, needs: Ints, sizes: Ints) -> Ints:
        """Give out each curve's points among its sections, by their needs."""
        batch = self.outline.batch
        curve, count = batch.curve_of(sections.first), len(sizes)
        kept = group_sums(~self.outline.active, batch.offsets)
        spare = np.maximum(sizes - kept - np.bincount(curve, sections.least, count), 0)
        weights = needs - sections.least + 1e-6
        shares = np.cumsum(weights * (spare / (np.bincount(curve, weights, count) + 1e-100))[curve])
        return sections.least + np.diff(np.round(shares + 1e-6), prepend=0).astype(np.int64)


def _spread_by_bend(fine: Fine, counts: Ints, whole: bool) -> Floats:
    """A given number of edges, shorter where the curve bends. With `whole`, on fine points."""
    roots = np.sqrt(bends(fine)[1])
    steps = np.append(0.0, column_lengths(np.diff(fine.points[: fine.dims])))
    bent = fine.accumulated((roots + np.roll(roots, 1)) + 1e-6 * np.sqrt(steps))
    nodes = fine.evenly(0.75 * bent + 0.25 * fine.accumulated(steps), counts)
    if whole:
        number = np.arange(len(nodes))
        last = np.repeat(fine.ends - (np.cumsum(counts + 1) - 1), counts + 1)
        nodes = np.minimum(np.maximum.accumulate(np.round(nodes) - number), last) + number
    return nodes
