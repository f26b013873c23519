"""Stages 2 and 3: refine an outline by its rule, and sample the smooth curve.

`pipeline` makes the plans. A `Plan` knows the size of its result before any new point is computed,
so the sidebar can show that size and a limit can be checked.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .bank.lean import Lean, with_lean
from .base.arrays import Floats, Ints
from .base.batch import Batch
from .base.transforms import linearly_transformed, transformed
from .cleaning.clean_up import Findings, with_findings
from .options import Options
from .outline.extras import Extras
from .outline.outline import Outline
from .outline.prepare import finish_outline
from .refining.max_distance import within_max_distance
from .refining.refiner import Advance, Refiner
from .refining.trace import Trace
from .result import Result
from .sampling.knot_handles import knot_handles
from .sampling.sampler import Sampler, way_for


class Plan:
    """What is known about a result before any new point is computed."""

    def __init__(
        self, outline: Outline, options: Options, extras: Extras, findings: Findings | None = None
    ) -> None:
        self.outline, self.options, self.extras = outline, options, extras
        #: Only with Clean Up.
        self.findings = findings
        #: Per curve: whether it changes.
        self.refined = outline.refined

    def with_outline(self, outline: Outline) -> "Plan":
        """The same plan for another outline. A curve counts as refined if it did before."""
        plan = Plan(outline, self.options, self.extras, self.findings)
        plan.refined = self.refined
        return plan

    @cached_property
    def finished(self) -> Outline:
        """The outline without its noise, and with its fillets."""
        return finish_outline(self.outline, self.options, self.extras)

    @cached_property
    def limited(self) -> Outline:
        """The finished outline, with its edges shortened as far as Max Distance needs."""
        return within_max_distance(self.finished, self.options)

    @cached_property
    def size(self) -> int:
        """The number of new points: exact by depth, and otherwise an estimate."""
        if self._refiner:
            return int(self._refiner.offsets[-1])
        return way_for(self.finished, self.options).estimate_points()

    @cached_property
    def result(self) -> Result:
        """What `compute` gives without arguments, computed only once."""
        return self.compute()

    def compute(
        self,
        traced: bool = False,
        advance: Advance | None = None,
        dtype: type = np.float64,
        sizes: Ints | None = None,
    ) -> Result:
        """The new points, in the object's own space.

        Args:
            traced: Whether the result needs a `Trace`.
            advance: Told how many more points are done, from time to time.
            dtype: The type of the points.
            sizes: The number of points for each curve, whatever the options would give.
        """
        self.options.check_size(self.size)
        to_shaping = self.extras.to_shaping
        banks = self.extras.bank is not None
        result = self._compute_in_shaping_space(
            traced or banks, advance, dtype if to_shaping is None else float, sizes
        )
        if to_shaping is not None:
            inverse = np.linalg.inv(to_shaping).astype(np.float64)
            handles = result.handles
            points: NDArray = linearly_transformed(result.points, inverse).astype(dtype)
            handles = None if handles is None else linearly_transformed(handles, inverse)
            result = replace(result, points=points, handles=handles)
        if result.trace is None:
            result = replace(result, find_trace=lambda: self.compute(traced=True).trace)
        if self.options.clean:
            result = with_findings(result, self.outline.batch, self.findings)
        if banks:
            result = with_lean(result, self.outline.batch, self._lean, self.extras.resolution)
        return result

    def polylines(self, result: Result) -> Batch:
        """The positions of a result, with straight edges in place of a Bézier's segments."""
        return result.polylines(self.outline.batch)

    def in_shared_space(self, batch: Batch) -> Batch:
        """The positions of a batch that is in the shaping space, as the outline is."""
        return transformed(batch, self._shaping_to_shared)

    def result_in_shared_space(self, result: Result) -> Batch:
        """The polylines of a result, rounded as Blender will store them."""
        batch = self.polylines(result)
        if self.extras.to_shared is not None:
            batch = replace(batch, points=batch.points.astype(np.float32))
        return transformed(batch, self.extras.to_shared)

    def directions_in_shared_space(self, vectors: Floats, inverse: bool = False) -> Floats:
        """Vectors from the shaping space to the shared one, or with `inverse` the other way."""
        if self._shaping_to_shared is None:
            return vectors
        linear = self._shaping_to_shared[:3, :3]
        return vectors @ (np.linalg.pinv(linear) if inverse else linear).T

    @cached_property
    def _shaping_to_shared(self) -> Floats | None:
        matrix, to_shaping = self.extras.to_shared, self.extras.to_shaping
        if matrix is None or to_shaping is None:
            return matrix
        return np.column_stack([matrix[:, :3] @ np.linalg.inv(to_shaping), matrix[:, 3]])

    @cached_property
    def _refiner(self) -> Refiner | None:
        """It leaves Max Distance out, which takes time and does not change the size."""
        return None if self.options.is_sampled else Refiner(self.finished, self.options)

    @cached_property
    def _lean(self) -> Lean | None:
        if self.extras.bank is None:
            return None
        lean = Lean(self.limited, self.options, self.extras.bank, self.extras.to_shaping)
        return lean if lean.is_needed else None

    def _compute_in_shaping_space(
        self, traced: bool, advance: Advance | None, dtype: type, sizes: Ints | None
    ) -> Result:
        outline, options, refiner = self.limited, self.options, self._refiner
        if refiner and outline.shares is not None:
            refiner = Refiner(outline, options)
        if refiner and (sizes is None or np.array_equal(np.diff(refiner.offsets), sizes)):
            trace = Trace(outline, refiner.offsets, options.passes_through) if traced else None
            points = refiner.refine(trace, advance, dtype)
            return Result(points, refiner.offsets, self.refined, trace)

        lean = self._lean.along if self._lean else None
        extras = self.findings.for_sampling(self.extras) if self.findings else self.extras
        samples = Sampler(outline, options, extras, lean, advance).sample(sizes)
        offsets = np.searchsorted(samples.edge, outline.batch.offsets)
        trace = Trace(outline, offsets, options.passes_through)
        trace.edge[:], trace.fraction[:] = samples.edge, samples.fraction
        handles = (
            knot_handles(outline, samples, offsets, options.heights) if options.makes_bezier else ()
        )
        return Result(
            samples.points.astype(dtype, copy=False), offsets, self.refined, trace, *handles
        )
