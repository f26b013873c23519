"""Clean Up as a whole: the cleaned outline, and what was found on the way."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Bools, Floats
from ..base.batch import Batch
from ..base.bezier import straight_edges
from ..options import Options
from ..outline.denoise import denoise
from ..outline.extras import Extras
from ..outline.outline import Outline
from ..result import Result
from .borders import clean_border_by_border
from .curves import clean_curves
from .kinds import HAS_SHAKY_RADIUS, RECORDING, Noise

# A shaky radius is smoothed over so many steps of the noise.
RADIUS_STEPS = 12


class Findings(NamedTuple):
    """What Clean Up has found, so that its result can be checked and reported."""

    #: The outline as it came, without the spikes.
    input: Outline
    spikes: int
    #: A curve with shared borders has the noise of its noisiest part.
    noise: Noise
    #: Per edge of the input: whether the radius along it is shaky.
    is_shaky: Bools

    @property
    def is_recording(self) -> Bools:
        """Per curve."""
        return np.equal(self.noise.kind, RECORDING)

    def steadied(self, radius: NDArray) -> NDArray:
        """The radius of each input point, smoothed where it is shaky."""
        if not self.is_shaky.any():
            return radius
        source = self.input.source
        with_radius = replace(source, points=np.column_stack([source.positions, radius]))
        smooth = denoise(Outline.of(with_radius, self.is_shaky), RADIUS_STEPS * self.noise.step, 1)
        return smooth.batch.points[:, -1].clip(radius.min(), radius.max()).astype(radius.dtype)

    def for_sampling(self, extras: Extras) -> Extras:
        """With the radius as the new points have to show it."""
        if extras.radius is None:
            return extras
        return replace(extras, radius=self.steadied(extras.radius), is_shaky=self.is_shaky)


def with_findings(result: Result, source: Batch, findings: Findings | None) -> Result:
    """The result with its straights marked, and with a way to steady the radius."""
    if findings:
        result = replace(result, steadied=findings.steadied)
    if result.handles is None:
        return result
    knots = replace(source, points=result.points, offsets=result.offsets)
    straight = straight_edges(knots, *result.handles) & knots.edges_between()
    return replace(result, straight=np.array([knots.preceding(straight), straight]))


def clean_up(
    outline: Outline, options: Options, extras: Extras
) -> tuple[Outline, Floats, Findings]:
    """The cleaned outline with its tolerances, the origins of its corners, and the findings."""
    is_designed = np.zeros_like(outline.refined)
    if extras.beziers and extras.beziers.is_designed is not None:
        is_designed = extras.beziers.is_designed & outline.batch.any(outline.has_cubic)
    held = np.zeros(len(outline.source.points), dtype=bool)
    for needed in (extras.anchored, extras.junctions and extras.junctions.points):
        if needed is not None:
            held |= needed
    if extras.junctions and extras.junctions.shared.any():
        is_shared = extras.junctions.shared[outline.origins.astype(np.int64)]
        cleaned = clean_border_by_border(outline, options, is_designed, held, is_shared)
    else:
        cleaned = clean_curves(outline, options, is_designed, held)

    source, noise = outline.source, cleaned.noise
    is_shaky = HAS_SHAKY_RADIUS[noise.kind] & outline.refined
    is_shaky = source.per_point(is_shaky) & source.edges_between(extras.selected)
    without_spikes = outline.keep(~np.isin(outline.origins, cleaned.spikes))
    findings = Findings(without_spikes, len(cleaned.spikes), noise, is_shaky)
    return cleaned.outline, cleaned.outline.origins[cleaned.corners], findings
