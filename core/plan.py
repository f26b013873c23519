"""A batch's way through the three stages: first planned, and then computed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .arrays import Bools, Floats, Ints
from .batch import Batch
from .handles import rule_reaches
from .options import Options
from .prepare.outline import Outline
from .prepare.stage import Extras, find_outline
from .rule.refine import Advance, Refiner
from .sample.cutting import estimate_count
from .sample.knots import knot_handles
from .sample.resample import Sampler
from .trace import Trace


@dataclass(frozen=True)
class Result:
    points: NDArray
    #: Where each curve starts, followed by the total.
    offsets: Ints
    trace: Trace | None
    #: For a Bézier: the left and right handles, and per point whether they are aligned.
    handles: Floats | None = None
    aligned: Bools | None = None


class Plan:
    """What is known about a result before any new point is computed."""

    def __init__(self, batch: Batch, options: Options, extras: Extras | None = None) -> None:
        self.options, self._extras = options, extras or Extras()
        #: Where on the input the corners are, as `Extras` takes them.
        outline, self.corners = find_outline(batch, options, self._extras)
        self._outline = outline
        self._refiner = None if options.samples else Refiner(outline, options)
        #: Per curve: whether it changes.
        self.refined = outline.refined
        #: The number of new points: exact by depth, and otherwise an estimate.
        self.size = (
            int(self._refiner.offsets[-1]) if self._refiner else estimate_count(outline, options)
        )

    def compute(
        self,
        traced: bool = False,
        advance: Advance | None = None,
        dtype: type = np.float64,
        sizes: Ints | None = None,
    ) -> Result:
        """With `sizes`, each curve gets that many points, whatever the options would give."""
        outline, options, refiner = self._outline, self.options, self._refiner
        options.check_size(self.size)
        if refiner and (sizes is None or np.array_equal(np.diff(refiner.offsets), sizes)):
            trace = Trace(outline, refiner.offsets, options.through) if traced else None
            return Result(refiner.refine(trace, advance, dtype), refiner.offsets, trace)

        samples = Sampler(outline, options, self._extras, advance).sample(sizes)
        offsets = np.searchsorted(samples.edge, outline.batch.offsets)
        trace = Trace(outline, offsets, options.through)
        trace.edge[:], trace.fraction[:] = samples.edge, samples.fraction
        handles = knot_handles(outline, samples, offsets) if options.fits else ()
        return Result(samples.points.astype(dtype, copy=False), offsets, trace, *handles)


class KnotPlan(Plan):
    """Every input point stays, as a knot of a Bézier with the rule's handles."""

    def __init__(self, batch: Batch, options: Options) -> None:
        self.options, self.size = options, len(batch.points)
        self._outline = Outline.of(batch, batch.edges_between())
        self.refined = batch.sizes > 0

    def compute(
        self,
        traced: bool = False,
        advance: Advance | None = None,
        dtype: type = np.float64,
        sizes: Ints | None = None,
    ) -> Result:
        batch = self._outline.batch
        trace = Trace(self._outline, batch.offsets, through=True)
        trace.edge[:] = np.arange(self.size)
        (left, right), _ = rule_reaches(batch, self.options)
        handles = np.array([batch.points - left, batch.points + right])
        return Result(
            batch.points.astype(dtype), batch.offsets, trace, handles, np.ones(self.size, bool)
        )
