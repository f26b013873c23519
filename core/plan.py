"""A batch's way through the three stages: first planned, and then computed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .arrays import Bools, Floats, Ints, offsets_of, ranges
from .bank import lean_along
from .batch import Batch
from .handles import rule_reaches
from .monotone import Values
from .options import Options
from .prepare.cubics import Cubics
from .prepare.outline import Outline
from .prepare.stage import Extras, finish_outline
from .rule.refine import Advance, Refiner
from .sample.cutting import estimate_count
from .sample.knots import knot_handles
from .sample.resample import Sampler
from .space import mapped, placed
from .trace import Trace

#: The straight edges that stand for one segment of a Bézier result.
SEGMENT_EDGES = 24


@dataclass(frozen=True)
class Result:
    points: NDArray
    #: Where each curve starts, followed by the total.
    offsets: Ints
    trace: Trace | None
    #: For a Bézier: the left and right handles, and per point whether they are aligned.
    handles: Floats | None = None
    aligned: Bools | None = None
    #: With a bank: what is added to each point's tilt.
    lean: NDArray | None = None


class Plan:
    """What is known about a result before any new point is computed."""

    def __init__(self, outline: Outline, options: Options, extras: Extras) -> None:
        self.outline, self.options, self.extras = outline, options, extras
        #: Per curve: whether it changes.
        self.refined = outline.refined

    def with_outline(self, outline: Outline) -> "Plan":
        """A curve whose edges are now all kept still counts as refined."""
        plan = Plan(outline, self.options, self.extras)
        plan.refined = self.refined
        return plan

    @cached_property
    def finished(self) -> Outline:
        """The outline without its noise, and with its fillets."""
        return finish_outline(self.outline, self.options, self.extras)

    @cached_property
    def size(self) -> int:
        """The number of new points: exact by depth, and otherwise an estimate."""
        if self._refiner:
            return int(self._refiner.offsets[-1])
        return estimate_count(self.finished, self.options)

    @cached_property
    def result(self) -> Result:
        """Computed once, for those who need nothing special."""
        return self.compute()

    def compute(
        self,
        traced: bool = False,
        advance: Advance | None = None,
        dtype: type = np.float64,
        sizes: Ints | None = None,
    ) -> Result:
        """With `sizes`, each curve gets that many points, whatever the options would give."""
        self.options.check_size(self.size)
        space, banks = self.extras.space, self.extras.bank is not None
        result = self._shape(traced or banks, advance, dtype if space is None else float, sizes)
        if space is not None:
            inverse, handles = np.linalg.inv(space).astype(np.float64), result.handles
            points: NDArray = mapped(result.points, inverse).astype(dtype)
            handles = None if handles is None else mapped(handles, inverse)
            result = replace(result, points=points, handles=handles)
        if banks and (trace := result.trace):
            lean = (
                self._lean(trace.edge, trace.fraction)[:, 0] if self._lean else 0 * trace.fraction
            )
            result = replace(result, lean=lean)
        return result

    def polylines(self, result: Result) -> Batch:
        """The positions of a result, with straight edges in place of a Bézier's segments."""
        dims = self.outline.batch.dims
        points = result.points[:, :dims].astype(np.float64, copy=False)
        line = replace(self.outline.batch, points=points, offsets=result.offsets)
        if result.handles is None:
            return line
        starts, (left, right) = line.points, result.handles[..., :dims]
        leave, arrive = right - starts, line.following(starts - left)
        cubics = Cubics(starts, leave, arrive, line.following(starts), np.ones((len(starts), 2)))
        points = cubics.at(np.arange(SEGMENT_EDGES) / SEGMENT_EDGES).reshape(-1, dims)
        sizes = np.maximum((line.sizes - ~line.cyclic) * SEGMENT_EDGES + ~line.cyclic, 0)
        wanted = ranges(line.offsets[:-1] * SEGMENT_EDGES, sizes)
        return replace(line, points=points[wanted], offsets=offsets_of(sizes))

    def placed(self, batch: Batch) -> Batch:
        """From the space of the outline to the one shared with other plans."""
        return placed(batch, self._placement)

    def placed_result(self, result: Result) -> Batch:
        """Likewise for the lines of a result, which Blender stores in single precision."""
        batch = self.polylines(result)
        if self.extras.matrix is not None:
            batch = replace(batch, points=batch.points.astype(np.float32))
        return placed(batch, self.extras.matrix)

    def turned(self, vectors: Floats, back: bool = False) -> Floats:
        """As `placed` does for points, or the other way."""
        if self._placement is None:
            return vectors
        linear = self._placement[:3, :3]
        return vectors @ (np.linalg.pinv(linear) if back else linear).T

    @cached_property
    def _placement(self) -> Floats | None:
        matrix, space = self.extras.matrix, self.extras.space
        if matrix is None or space is None:
            return matrix
        return np.column_stack([matrix[:, :3] @ np.linalg.inv(space), matrix[:, 3]])

    @cached_property
    def _refiner(self) -> Refiner | None:
        return None if self.options.samples else Refiner(self.finished, self.options)

    @cached_property
    def _lean(self) -> Values | None:
        bank, space = self.extras.bank, self.extras.space
        if bank is None or (not bank and space is None):
            return None
        return lean_along(self.finished, self.options, bank, space)

    def _shape(
        self, traced: bool, advance: Advance | None, dtype: type, sizes: Ints | None
    ) -> Result:
        outline, options, refiner = self.finished, self.options, self._refiner
        if refiner and (sizes is None or np.array_equal(np.diff(refiner.offsets), sizes)):
            trace = Trace(outline, refiner.offsets, options.through) if traced else None
            return Result(refiner.refine(trace, advance, dtype), refiner.offsets, trace)

        samples = Sampler(outline, options, self.extras, self._lean, advance).sample(sizes)
        offsets = np.searchsorted(samples.edge, outline.batch.offsets)
        trace = Trace(outline, offsets, options.through)
        trace.edge[:], trace.fraction[:] = samples.edge, samples.fraction
        handles = knot_handles(outline, samples, offsets, options.heights) if options.fits else ()
        return Result(samples.points.astype(dtype, copy=False), offsets, trace, *handles)


class KnotPlan(Plan):
    """Every input point stays, as a knot of a Bézier with the rule's handles."""

    def __init__(self, batch: Batch, options: Options) -> None:
        super().__init__(Outline.of(batch, batch.edges_between()), options, Extras())
        self.refined, self.size = batch.sizes > 0, len(batch.points)

    def _shape(
        self, traced: bool, advance: Advance | None, dtype: type, sizes: Ints | None
    ) -> Result:
        batch = self.outline.batch
        trace = Trace(self.outline, batch.offsets, through=True)
        trace.edge[:] = np.arange(self.size)
        (left, right), _ = rule_reaches(batch, self.options)
        handles = np.array([batch.points - left, batch.points + right])
        return Result(
            batch.points.astype(dtype), batch.offsets, trace, handles, np.ones(self.size, bool)
        )
