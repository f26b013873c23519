"""Keep Apart: where smooth lines would newly cross, make them hug their input.

An edge at fault gets a point at its middle, and the rule is run again, so the line stays smooth. A
*place* on an outline is the number of an edge, plus a fraction of it.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from .arrays import Bools, Floats, Ints, offsets_of, ranges, row_lengths
from .batch import Batch
from .crossings import Crossings, find_crossings, unmatched
from .plan import SEGMENT_EDGES, Plan, Result
from .planes import View
from .prepare.junctions import SAME_POINT
from .prepare.shapes import flat_places

# A part of an edge that is this short is not halved again: the edge is then kept as it came.
SHORTEST = 2.0**-10
# So is an edge with more parts at fault in one round. It runs along another line.
MOST_FAULTS = 5
# A part beside one at fault is halved too if it is this many times as long. No grid has this ratio.
UNEVEN = np.pi / 2
# After so many rounds, ever more edges beside a fault are kept, so that the search ends soon.
PATIENCE = 48


def keep_apart(plans: Sequence[Plan]) -> list[Plan]:
    """Within each plan and among them."""
    hugs, rounds = [_Hug(plan) for plan in plans], count()
    judge = _Judge(plans)
    bounds = offsets_of([len(plan.refined) for plan in plans])

    def tighten(suspects: Bools) -> bool:
        """One round on these curves alone. Returns whether it changed anything."""
        lines = [
            hug.draw(own) for hug, own in zip(hugs, np.split(suspects, bounds[1:-1]), strict=True)
        ]
        lost, new = judge.faults(lines, suspects)
        spread = int(2.0 ** min(next(rounds) - PATIENCE, 40))
        faults = zip(hugs, _by_plan(lost, judge.inputs), _by_plan(new, lines), strict=True)
        return sum(hug.tighten(old, made, spread) for hug, old, made in faults) > 0

    while True:
        lost, new = judge.faults([hug.plan.placed_result(hug.plan.result) for hug in hugs])
        suspects = np.zeros(bounds[-1], dtype=bool)
        suspects[lost.curves] = suspects[new.curves] = True
        if not (suspects.any() and tighten(suspects)):
            return [hug.plan for hug in hugs]
        while tighten(suspects):
            pass
        for hug in hugs:
            hug.settle()


def adds_crossings(plan: Plan, result: Result) -> bool:
    return bool(_Judge([plan]).faults([plan.placed_result(result)])[1].edges.size)


class _Judge:
    """Compares the crossings of results with those of the input."""

    def __init__(self, plans: Sequence[Plan]) -> None:
        self._options = options = plans[0].options
        # Only a shared border has to forgive the rounding of two objects' transforms.
        self._precision = plans[0].extras.precision if options.junctions else SAME_POINT
        flat = (plan.outline.split(flat_places(plan.outline.drawn)) for plan in plans)
        self.inputs = [plan.placed(each.batch) for plan, each in zip(plans, flat, strict=True)]
        self._view = View(Batch.joined(self.inputs))
        self._given = find_crossings(self._view.of(Batch.joined(self.inputs)), self._precision)

    def faults(
        self, lines: Sequence[Batch], curves: Bools | None = None
    ) -> tuple[Crossings, Crossings]:
        """The crossings that were lost and those that are new, among all or some curves."""
        options, given = self._options, self._given
        if curves is not None:
            given = given.take(curves[given.curves[0]] & curves[given.curves[1]])
        found = find_crossings(self._view.of(Batch.joined(lines)), self._precision)
        slack = options.denoise + (options.tolerance or options.spacing or 0)
        lost, new = unmatched(given, found, slack)
        # The small loops of a noisy line are meant to go.
        return given.take(lost & (not options.denoise)), found.take(new)


class _Hug:
    """Where one plan's curves have to stay close to their input."""

    def __init__(self, plan: Plan) -> None:
        self.plan = self._first = plan
        self._cuts, self._kept = np.empty(0), np.zeros_like(plan.outline.active)
        self._is_settled = True

    def settle(self) -> None:
        if not self._is_settled:
            self.plan = self._tightened(np.ones_like(self._first.refined))[0]
            self._is_settled = True

    def draw(self, curves: Bools) -> Batch:
        """The result for only these curves. It remembers the place of each of its points."""
        if not curves.any():
            self._places = np.empty(0)
            return self._first.placed(self._first.outline.take(np.empty(0, np.int64)).batch)
        plan, places = self._tightened(curves)
        result = plan.compute(traced=True)
        assert result.trace
        # Fillets add and remove points, but each keeps the origin of one that was there.
        order = np.argsort(plan.outline.origins)
        found = order[np.searchsorted(plan.outline.origins, plan.finished.origins, sorter=order)]
        starts = places[found]
        widths = self._distance(starts, plan.finished.batch.following(starts))
        self._places = starts[result.trace.edge] + result.trace.fraction * widths[result.trace.edge]
        self._drawn = replace(plan.outline.batch, points=result.points, offsets=result.offsets)
        self._line = plan.placed_result(result)
        return self._line

    def tighten(self, lost: Floats, new: Floats, spread: int) -> bool:
        """Given the places of the faults on the flat input and on the line last drawn."""
        outline = self._first.outline
        batch, every = outline.batch, np.arange(len(self._kept) + 1)
        flat = np.union1d(every, flat_places(outline.drawn)) if len(lost) else every
        faults = np.append(np.interp(lost, np.arange(len(flat)), flat), self._on_outline(new))
        if not len(faults):
            return False
        # A fault at a point is one of both edges there.
        curves = batch.curve_of(faults.astype(np.int64))
        faults = self._round_curve(curves, faults + [[-SHORTEST / 64], [SHORTEST / 64]]).ravel()
        edges = faults.astype(np.int64)
        faults = faults[outline.active[edges] & ~self._kept[edges]]

        bounds = np.union1d(every, self._cuts)
        parts = np.unique(np.searchsorted(bounds, faults, side="right") - 1)
        halved = self._with_long_neighbours(bounds, parts)
        self._cuts = np.union1d(self._cuts, (bounds[halved] + bounds[halved + 1]) / 2)
        starts, widths = bounds[parts], bounds[parts + 1] - bounds[parts]
        edges = starts.astype(np.int64)
        self._kept[edges[(widths <= SHORTEST) | (spread > 0)]] = True
        self._kept |= np.bincount(edges, minlength=len(self._kept)) > MOST_FAULTS
        if spread and len(faults):
            near = np.searchsorted(starts, every[:-1] + [[-spread], [spread]])
            self._kept |= near[1] > near[0]
        self._is_settled &= not len(faults)
        return bool(len(faults))

    def _with_long_neighbours(self, bounds: Floats, parts: Ints) -> Ints:
        """A short part beside a long one would make a bump, or under the paper's rule a loop."""
        outline, edges = self._first.outline, bounds[:-1].astype(np.int64)
        lengths = np.diff(bounds) * (row_lengths(outline.batch.edges) * outline.active)[edges]
        offsets = np.searchsorted(bounds, outline.batch.offsets)
        line = replace(outline.batch, points=lengths[:, None], offsets=offsets)
        allowed = np.full(len(lengths), np.inf)
        allowed[parts] = UNEVEN * lengths[parts]
        too_long = lengths > np.minimum(line.preceding(allowed), line.following(allowed))
        return np.union1d(parts, np.flatnonzero(too_long))

    def _on_outline(self, places: Floats) -> Floats:
        """From places on the line last drawn. One of its edges may pass many of the outline's."""
        if not len(places):
            return places
        drawn = self._drawn
        curves = self._line.curve_of(places.astype(np.int64))
        scale = SEGMENT_EDGES if self._first.options.fits else 1
        within, shares = np.divmod((places - self._line.offsets[curves]) / scale, 1)
        edges = drawn.index(curves, within.astype(np.int64))
        starts = self._places[edges]
        found = starts + shares * self._distance(starts, self._places[drawn.after(edges)])
        return self._round_curve(curves, found)

    def _round_curve(self, curves: Ints, places: Floats) -> Floats:
        batch = self._first.outline.batch
        return batch.offsets[curves] + (places - batch.offsets[curves]) % batch.sizes[curves]

    def _distance(self, starts: Floats, ends: Floats) -> Floats:
        """Forwards, if need be across the seam. A tiny step back is only rounding."""
        batch = self._first.outline.batch
        laps = batch.sizes[batch.curve_of(np.minimum(starts.astype(np.int64), len(self._kept) - 1))]
        return ends - starts + laps * (ends - starts < -1 / 2)

    def _tightened(self, curves: Bools) -> tuple[Plan, Floats]:
        """A plan for these curves, and the place of each point of its outline."""
        outline, options = self._first.outline, self._first.options
        chosen = np.flatnonzero(curves)
        points = ranges(outline.batch.offsets[chosen], outline.batch.sizes[chosen])
        cuts = self._cuts[~self._kept[self._cuts.astype(np.int64)]]
        cuts = np.union1d(cuts, flat_places(outline.drawn & self._kept))
        cuts = cuts[curves[outline.batch.curve_of(cuts.astype(np.int64))]]
        edges, fractions = np.divmod(cuts, 1)
        outline = outline.take(points).split(fractions + np.searchsorted(points, edges))

        places = np.sort(np.append(points, cuts)).astype(np.float64)
        if options.samples or options.denoise:
            # These would pass the new points by.
            is_new = places % 1 > 0
            batch = outline.batch
            near = is_new | batch.preceding(is_new) | batch.following(is_new)
            outline = replace(outline, stops=outline.stops | near)
        return self._first.with_outline(outline.leave(self._kept[places.astype(np.int64)])), places


def _by_plan(crossings: Crossings, lines: Sequence[Batch]) -> list[Floats]:
    """The places of both sides of each crossing, on the lines of each plan."""
    edges: Ints = crossings.edges.ravel()
    order, firsts = np.argsort(edges), offsets_of([len(each.points) for each in lines])
    places = (edges + np.minimum(crossings.shares.ravel(), 1 - 1e-6))[order]
    parts = np.split(places, np.searchsorted(edges[order], firsts[1:-1]))
    return [part - first for part, first in zip(parts, firsts, strict=False)]
