"""A batch's way through the three stages: first planned, and then computed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .arrays import Bools, Floats, Ints
from .bank import Lean
from .batch import Batch
from .options import Options
from .prepare.bezier import flatten_bezier, vector_handles
from .prepare.outline import Outline
from .prepare.stage import Extras, finish_outline
from .rule.refine import Advance, Refiner
from .sample.cutting import estimate_count
from .sample.knots import knot_handles
from .sample.resample import Sampler
from .space import mapped, placed
from .trace import Trace
from .twist import Twist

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
    #: With a bank: what is added to each point's tilt, and the twist method that this needs.
    lean: NDArray | None = None
    twist: Twist = "z_up"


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
        return self._with_lean(result) if banks else result

    def _with_lean(self, result: Result) -> Result:
        assert result.trace
        if not (lean := self._lean):
            return replace(result, lean=0 * result.trace.fraction)
        knots = self.polylines(replace(result, handles=None))
        handles = None if result.handles is None else result.handles[..., :3]
        tilts = lean.tilts(result.trace, knots, handles, self.extras.resolution)
        return replace(result, lean=tilts, twist=lean.twist)

    def polylines(self, result: Result) -> Batch:
        """The positions of a result, with straight edges in place of a Bézier's segments."""
        dims = self.outline.batch.dims
        points = result.points[:, :dims].astype(np.float64, copy=False)
        line = replace(self.outline.batch, points=points, offsets=result.offsets)
        if result.handles is None:
            return line
        return flatten_bezier(line, result.handles[..., :dims], SEGMENT_EDGES)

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
    def _lean(self) -> Lean | None:
        if self.extras.bank is None:
            return None
        lean = Lean(self.finished, self.options, self.extras.bank, self.extras.space)
        return lean if lean.is_needed else None

    def _shape(
        self, traced: bool, advance: Advance | None, dtype: type, sizes: Ints | None
    ) -> Result:
        outline, options, refiner = self.finished, self.options, self._refiner
        if refiner and (sizes is None or np.array_equal(np.diff(refiner.offsets), sizes)):
            trace = Trace(outline, refiner.offsets, options.through) if traced else None
            return Result(refiner.refine(trace, advance, dtype), refiner.offsets, trace)

        lean = self._lean.along if self._lean else None
        samples = Sampler(outline, options, self.extras, lean, advance).sample(sizes)
        offsets = np.searchsorted(samples.edge, outline.batch.offsets)
        trace = Trace(outline, offsets, options.through)
        trace.edge[:], trace.fraction[:] = samples.edge, samples.fraction
        handles = knot_handles(outline, samples, offsets, options.heights) if options.fits else ()
        return Result(samples.points.astype(dtype, copy=False), offsets, trace, *handles)


class KnotPlan(Plan):
    """The `converted` curves become Béziers with the same points and straight edges."""

    def __init__(self, batch: Batch, options: Options, converted: Bools) -> None:
        super().__init__(Outline.of(batch, batch.edges_between()), options, Extras())
        self.refined, self.size = converted, len(batch.points)

    def _shape(
        self, traced: bool, advance: Advance | None, dtype: type, sizes: Ints | None
    ) -> Result:
        batch = self.outline.batch
        trace = Trace(self.outline, batch.offsets, through=True)
        trace.edge[:] = np.arange(self.size)
        handles = vector_handles(batch)
        return Result(
            batch.points.astype(dtype), batch.offsets, trace, handles, np.zeros(self.size, bool)
        )
