"""Keep Apart: where smooth lines would cross and their input did not, keep them closer to it.

A *fault* is a crossing that the smooth lines have gained or lost. The input edge under a fault gets
a new point at its middle, and the rule is run again. More points on an edge hold the curve closer
to it, and it stays smooth. This is repeated on the halves until no fault is left. An edge that
cannot be mended so is kept straight, as it came.

A *place* on an outline is the number of an edge, plus a fraction of it.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from ..base.arrays import Bools, Floats, Ints, offsets_of, ranges
from ..base.batch import Batch
from ..base.vectors import row_lengths
from ..outline.curved_input import flattening_places
from ..plan import Plan
from ..result import SEGMENT_EDGES
from .crossing_check import CrossingCheck
from .crossings import Crossings

# A part that is this share of its edge is not halved again. The edge is kept straight instead.
SHORTEST_PART = 2.0**-10
# An edge with more faulty parts than this in one round runs along another line, and is kept too.
MOST_FAULTY_PARTS = 5
# A part beside a faulty one is halved too if it is this many times as long. The number is
# irrational so that lengths on a grid never tie with it, which would leave the choice to rounding.
UNEVEN_RATIO = np.pi / 2
# After this many rounds, ever more edges around each fault are kept, so that the search ends soon.
CAREFUL_ROUNDS = 48


def keep_apart(plans: Sequence[Plan]) -> list[Plan]:
    """Plans whose results cross just where the input does, within each plan and among them."""
    splitters = [_EdgeSplitter(plan) for plan in plans]
    rounds = count()
    check = CrossingCheck(plans)
    bounds = offsets_of([len(plan.refined) for plan in plans])

    def split_once(curves: Bools) -> bool:
        """One round on these curves alone. Returns whether it changed anything."""
        own_curves = np.split(curves, bounds[1:-1])
        lines = [each.smooth(own) for each, own in zip(splitters, own_curves, strict=True)]
        lost, new = check.lost_and_new(lines, curves)
        margin = int(2.0 ** min(next(rounds) - CAREFUL_ROUNDS, 40))
        faults = zip(splitters, _by_plan(lost, check.inputs), _by_plan(new, lines), strict=True)
        return sum(each.split_at(old, made, margin) for each, old, made in faults) > 0

    # The rounds only look at the curves with faults. Mending those may cause faults with others.
    while True:
        plans = [each.plan for each in splitters]
        lost, new = check.lost_and_new([plan.result_in_shared_space(plan.result) for plan in plans])
        faulty = np.zeros(bounds[-1], dtype=bool)
        faulty[lost.curves] = faulty[new.curves] = True
        if not (faulty.any() and split_once(faulty)):
            return plans
        while split_once(faulty):
            pass
        for each in splitters:
            each.update_plan()


class _EdgeSplitter:
    """Collects the new points and the straight edges of one plan, and makes new plans with them."""

    def __init__(self, plan: Plan) -> None:
        self.plan = self._original = plan
        #: The places that got a new point, and per edge whether it is kept straight.
        self._cuts = np.empty(0)
        self._is_straight = np.zeros_like(plan.outline.active)
        self._is_plan_current = True

    def update_plan(self) -> None:
        if not self._is_plan_current:
            self.plan = self._plan_for(np.ones_like(self._original.refined))[0]
            self._is_plan_current = True

    def smooth(self, curves: Bools) -> Batch:
        """The smooth lines of these curves in the shared space, with all other curves empty.

        It remembers where each of their points lies on the outline, for `split_at`.
        """
        if not curves.any():
            self._places = np.empty(0)
            return self._original.in_shared_space(
                self._original.outline.take(np.empty(0, np.int64)).batch
            )
        plan, places = self._plan_for(curves)
        result = plan.compute(traced=True)
        assert result.trace
        # Fillets add and remove points, but each keeps the origin of one that was there.
        order = np.argsort(plan.outline.origins)
        found = order[np.searchsorted(plan.outline.origins, plan.finished.origins, sorter=order)]
        starts = places[found]
        widths = self._distance_forwards(starts, plan.finished.batch.following(starts))
        self._places = starts[result.trace.edge] + result.trace.fraction * widths[result.trace.edge]
        self._smooth_points = replace(
            plan.outline.batch, points=result.points, offsets=result.offsets
        )
        self._smooth_lines = plan.result_in_shared_space(result)
        return self._smooth_lines

    def split_at(self, lost: Floats, new: Floats, margin: int) -> bool:
        """Halve the parts of edges at these faults, and return whether there were any to mend.

        `lost` are places on the flattened input, and `new` on the lines from the last `smooth`.
        With a `margin`, so many edges on each side of a fault are kept straight instead.
        """
        outline = self._original.outline
        batch = outline.batch
        every = np.arange(len(self._is_straight) + 1)
        flat = np.union1d(every, flattening_places(outline.has_cubic)) if len(lost) else every
        faults = np.append(np.interp(lost, np.arange(len(flat)), flat), self._on_outline(new))
        if not len(faults):
            return False
        # A fault at a point is one of both edges there.
        curves = batch.curve_of(faults.astype(np.int64))
        faults = self._wrapped(
            curves, faults + [[-SHORTEST_PART / 64], [SHORTEST_PART / 64]]
        ).ravel()
        edges = faults.astype(np.int64)
        faults = faults[outline.active[edges] & ~self._is_straight[edges]]

        bounds = np.union1d(every, self._cuts)
        parts = np.unique(np.searchsorted(bounds, faults, side="right") - 1)
        halved = self._with_long_neighbours(bounds, parts)
        self._cuts = np.union1d(self._cuts, (bounds[halved] + bounds[halved + 1]) / 2)
        starts = bounds[parts]
        widths = bounds[parts + 1] - bounds[parts]
        edges = starts.astype(np.int64)
        self._is_straight[edges[(widths <= SHORTEST_PART) | (margin > 0)]] = True
        self._is_straight |= (
            np.bincount(edges, minlength=len(self._is_straight)) > MOST_FAULTY_PARTS
        )
        if margin and len(faults):
            near = np.searchsorted(starts, every[:-1] + [[-margin], [margin]])
            self._is_straight |= near[1] > near[0]
        self._is_plan_current &= not len(faults)
        return bool(len(faults))

    def _with_long_neighbours(self, bounds: Floats, parts: Ints) -> Ints:
        """These `parts`, and the much longer ones beside them. Part i runs from `bounds[i]` to the
        next.

        A short part beside a long one would make a bump, or under the paper's rule a loop.
        """
        outline = self._original.outline
        edges = bounds[:-1].astype(np.int64)
        lengths = np.diff(bounds) * (row_lengths(outline.batch.edges) * outline.active)[edges]
        offsets = np.searchsorted(bounds, outline.batch.offsets)
        line = replace(outline.batch, points=lengths[:, None], offsets=offsets)
        allowed = np.full(len(lengths), np.inf)
        allowed[parts] = UNEVEN_RATIO * lengths[parts]
        too_long = lengths > np.minimum(line.preceding(allowed), line.following(allowed))
        return np.union1d(parts, np.flatnonzero(too_long))

    def _on_outline(self, places: Floats) -> Floats:
        """From places on the last smooth lines to places on the outline."""
        if not len(places):
            return places
        drawn = self._smooth_points
        curves = self._smooth_lines.curve_of(places.astype(np.int64))
        scale = SEGMENT_EDGES if self._original.options.makes_bezier else 1
        within, shares = np.divmod((places - self._smooth_lines.offsets[curves]) / scale, 1)
        edges = drawn.index(curves, within.astype(np.int64))
        starts = self._places[edges]
        found = starts + shares * self._distance_forwards(starts, self._places[drawn.after(edges)])
        return self._wrapped(curves, found)

    def _wrapped(self, curves: Ints, places: Floats) -> Floats:
        """Places beyond either end of their curve, wrapped round into its range."""
        batch = self._original.outline.batch
        return batch.offsets[curves] + (places - batch.offsets[curves]) % batch.sizes[curves]

    def _distance_forwards(self, starts: Floats, ends: Floats) -> Floats:
        """The distance in edges, across the seam if need be. A tiny step back counts as none."""
        batch = self._original.outline.batch
        laps = batch.sizes[
            batch.curve_of(np.minimum(starts.astype(np.int64), len(self._is_straight) - 1))
        ]
        return ends - starts + laps * (ends - starts < -1 / 2)

    def _plan_for(self, curves: Bools) -> tuple[Plan, Floats]:
        """A plan for these curves, and the place of each point of its outline."""
        outline, options = self._original.outline, self._original.options
        chosen = np.flatnonzero(curves)
        points = ranges(outline.batch.offsets[chosen], outline.batch.sizes[chosen])
        cuts = self._cuts[~self._is_straight[self._cuts.astype(np.int64)]]
        cuts = np.union1d(cuts, flattening_places(outline.has_cubic & self._is_straight))
        cuts = cuts[curves[outline.batch.curve_of(cuts.astype(np.int64))]]
        edges, fractions = np.divmod(cuts, 1)
        outline = outline.take(points).split(fractions + np.searchsorted(points, edges))

        places = np.sort(np.append(points, cuts)).astype(np.float64)
        if options.is_sampled or options.denoise:
            # Sampling and denoising would smooth the new points away, unless they are required.
            is_new = places % 1 > 0
            batch = outline.batch
            near = is_new | batch.preceding(is_new) | batch.following(is_new)
            outline = replace(outline, required=outline.required | near)
        return self._original.with_outline(
            outline.keep_straight(self._is_straight[places.astype(np.int64)])
        ), places


def _by_plan(crossings: Crossings, lines: Sequence[Batch]) -> list[Floats]:
    """For each plan, the places on its `lines` of both sides of these crossings."""
    edges: Ints = crossings.edges.ravel()
    order = np.argsort(edges)
    firsts = offsets_of([len(each.points) for each in lines])
    places = (edges + np.minimum(crossings.shares.ravel(), 1 - 1e-6))[order]
    parts = np.split(places, np.searchsorted(edges[order], firsts[1:-1]))
    return [part - first for part, first in zip(parts, firsts, strict=False)]
