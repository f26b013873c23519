"""Carry out a plan: by depth, or by sampling."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints
from ..rule.plan import Plan, check_size
from ..rule.refine import Advance, refine
from .knots import knot_handles
from .profile import Profile
from .resample import Sampler, Values
from .sections import estimate_count
from .trace import Trace


class Watched(NamedTuple):
    """Values on the input points, of which sampling loses no more than `error`."""

    values: NDArray
    error: float
    period: float | None = None


@dataclass(frozen=True)
class Result:
    points: NDArray
    #: Where each curve starts, followed by the total.
    offsets: Ints
    trace: Trace | None
    #: For a Bézier: the left and right handles, and per point whether they are aligned.
    handles: Floats | None = None
    aligned: Bools | None = None


def expected_size(plan: Plan) -> int:
    """Exact by depth, and otherwise an estimate."""
    if not plan.options.samples:
        return int(plan.offsets[-1])
    with np.errstate(over="ignore"):
        return round(min(estimate_count(plan.outline, plan.options), 1e18))


def compute(
    plan: Plan,
    traced: bool = False,
    advance: Advance | None = None,
    dtype: type = np.float64,
    watched: Sequence[Watched] = (),
    sizes: Ints | None = None,
) -> Result:
    """With `sizes`, each curve gets that many points, whatever the options would give."""
    check_size(expected_size(plan), plan.options)
    if not plan.options.samples and (sizes is None or np.array_equal(np.diff(plan.offsets), sizes)):
        trace = Trace(plan) if traced else None
        return Result(refine(plan, trace, advance, dtype), plan.offsets, trace)

    outline = plan.outline
    samples = Sampler(outline, plan.options, _values(plan, watched), advance).sample(sizes)
    offsets = np.searchsorted(samples.edge, outline.batch.offsets)
    trace = Trace(plan, offsets) if traced else None
    if trace:
        trace.edge[:], trace.fraction[:] = samples.edge, samples.fraction
    handles = knot_handles(outline, samples, offsets) if plan.options.fits else ()
    return Result(samples.points.astype(dtype, copy=False), offsets, trace, *handles)


def _values(plan: Plan, watched: Sequence[Watched]) -> Values | None:
    profiles = [
        (Profile(plan, values, period), error)
        for values, error, period in watched
        if len(values) and np.ptp(values) > error and not plan.options.spacing
    ]

    def values(edges: Ints, fractions: Floats) -> Floats:
        return np.array([each.at(edges, fractions)[:, 0] / error for each, error in profiles])

    return values if profiles else None
