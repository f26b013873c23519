"""Give each curve its kind of noise, and measure that noise.

The user's choice counts first. Otherwise a curve has Pixels if it is a staircase. It is a Recording
if it is rough at random from point to point, and is by Hand if that only shows over several points.
Anything else is meant as it is: a Bézier that was shaped by hand, a pattern that repeats, or a line
with too few points to tell.
"""

from functools import cache, partial

import numpy as np

from ..base.arrays import Bools, Floats, group_quantiles, group_sums
from ..base.tolerances import TINY
from ..outline.denoise import denoise
from ..outline.outline import Outline
from .glitches import find_spikes
from .kinds import HAND, KINDS, NONE, PIXELS, RECORDING, Noise
from .roughness import Roughness, typical_step
from .stairs import measure_pixels, right_angles

# Fewer points can look rough by chance.
FEWEST_POINTS = 20
# White noise needs this many points, times its height over the curve's size. With fewer, a jagged
# polygon or a coast would be taken for noise.
WHITE_POINTS = 1000
# The same for noise that drifts.
DRIFT_POINTS = 10_000
# Seen at every fourth point, the roughness of white noise grows by less than this factor.
WHITE_GROWTH = 1.35
# That of a bend grows by more than this factor.
BEND_GROWTH = 25.0
# Noise and a tremor alternate by at least this much.
ALTERNATION = 0.1
# Roughness below this share of a step may be the rounding of a drawing's coordinates.
ROUNDING = 0.03
# An even line has no edge that is over so many steps long.
EVEN_EDGE = 2.2
# The least and the greatest height of faint noise, in steps.
FAINT = (0.008, 0.1)
# Noise seldom makes a right angle. A line with this share of them was drafted.
DRAFTED = 0.2
# A line is a pattern if this share of it repeats.
PATTERN = 0.5
# The same for a traced line, whose noise also repeats along straights.
TRACED_PATTERN = 0.98
# A tracer's steps are below this share of the curve's size.
TRACED_STEP = 1 / 40
# A tracer's noise is below this share of a step.
TRACED_NOISE = 0.18
# On a ring, noise below this share of the size is removed even if it repeats.
INVISIBLE = 3e-4
# A tracer's long waves escape the measure. Their height is taken as this times the tangential
# noise.
WAVE_GAIN = 1.5
# It is at most this share of a step.
HIGHEST_WAVE = 0.12
# A tremor is looked for at every so many points.
STRIDES = (1, 2, 4, 8)
# The highest tremor under Detect, over the curve's size.
HIGHEST_TREMOR = 0.007
# The same if Hand was chosen.
HIGHEST_CHOSEN_TREMOR = 0.012
# A tremor is regular, so it is measured this many times too high.
TREMOR_GAIN = 2.0
# It only counts as a pattern if its runs agree to within this share.
CLOSE_TWINS = 0.03
# A hand is sampled at a steady rate, so none of its edges is over so many steps long.
HAND_EDGE = 4.0
# The error of a line along pixels, in pixels.
PIXEL_NOISE = 0.33
# A hand's step, over the stroke's scale.
HAND_STEP = 0.017
# The height of a hand's shaking, over that scale.
HAND_HEIGHT = 0.009
# The scale is so many radii of the stroke's bends, or its size if that is less.
BEND_RADII = 5.0


class _Survey:
    """What is measured before any kind is chosen. Each array has one entry per curve."""

    def __init__(self, outline: Outline) -> None:
        self.outline, self.at_stride = outline, cache(partial(Roughness, outline))
        batch = outline.batch
        rough = self.at_stride(1)
        step = typical_step(outline)
        self.batch, self.size, self.step = batch, batch.diameters, step
        is_typical = outline.lengths > batch.per_point(step / EVEN_EDGE)
        self.count = group_sums(rough.measured & is_typical, batch.offsets)
        self.has_enough = self.count >= FEWEST_POINTS
        self.is_even = ~batch.any(outline.lengths > batch.per_point(EVEN_EDGE * step))
        self.alternates = (rough.alternation > ALTERNATION) & (rough.height > ROUNDING * step)
        self.is_traced, self.is_invisible = self._tracing()
        waves = WAVE_GAIN * rough.height_along * self.is_traced
        waves = waves.clip(INVISIBLE * self.size * self.is_invisible, HIGHEST_WAVE * step)
        self.height = np.maximum(rough.height, waves) * self.has_enough

    def _tracing(self) -> tuple[Bools, Bools]:
        """The two signs of a line that was traced from an anti-aliased picture.

        Its points lie close to the true line, but unevenly along it. Where they do not, as on a
        nearly upright straight, it is a ring whose wiggles are too small to be seen.
        """
        rough = self.at_stride(1)
        is_dense = self.is_even & (self.step < TRACED_STEP * self.size)
        if not is_dense.any():
            return is_dense, is_dense
        height = np.maximum(rough.height, self.at_stride(2).height)
        is_close = is_dense & (height < TRACED_NOISE * self.step)
        is_uneven = rough.height_along > np.maximum(rough.height, ROUNDING * self.step)
        is_invisible = is_close & self.batch.cyclic & (height < INVISIBLE * self.size)
        if is_invisible.any():
            alternations = [self.at_stride(stride).alternation for stride in (1, 2, 4)]
            is_invisible &= np.max(alternations, axis=0) > ALTERNATION
        return is_close & is_uneven, is_invisible


def measure_noise(outline: Outline, choice: str, is_designed: Bools) -> Noise:
    """`choice` is the option. `is_designed` says, per curve, that its handles were set by hand."""
    if choice == "none":
        step = typical_step(outline)
        return Noise(np.full(len(step), NONE), 0 * step, step)
    line, (pixel, is_stairs) = _Survey(outline), measure_pixels(outline)
    if choice == "detect":
        asked = line.has_enough & ~is_designed & ~is_stairs
        is_random = _is_random(line, asked) | (asked & line.is_invisible)
        asked &= line.at_stride(1).is_isotropic & ~line.alternates & ~line.is_traced
        asked &= ~line.batch.any(outline.lengths > line.batch.per_point(HAND_EDGE * line.step))
        tremor = _tremor(line, asked, is_chosen=False)
        height = line.height * is_random
        is_spiked = _has_stray_spikes(line, ~is_random & ~is_designed)
        found = [is_stairs & ~is_designed, tremor.height > line.height, is_random | is_spiked]
        kind = np.select(found, [PIXELS, HAND, RECORDING], NONE)
    else:
        kind = np.full(len(pixel), KINDS.index(choice))
        height = line.height
        height = height * ~line.batch.any(outline.has_cubic)
        tremor = _tremor(line, line.has_enough & (kind == HAND), is_chosen=True)
        if choice == "hand":
            tremor = _in_proportion_to_bends(outline, tremor, line.step)

    cases = [kind == NONE, (kind == PIXELS) & (pixel > 0), kind == HAND]
    height = np.select(cases, [0, PIXEL_NOISE * pixel, tremor.height], height) * outline.refined
    return Noise(kind, height, np.select(cases, [line.step, pixel, tremor.step], line.step))


def _is_random(line: _Survey, asked: Bools) -> Bools:
    """Which of the `asked` curves are rough at random from point to point."""
    batch = line.batch
    rough = line.at_stride(1)
    # Bends hide the alternation of faint noise, which can then only be told on an even line.
    is_faint = (FAINT[0] * line.step < rough.height) & (rough.height < FAINT[1] * line.step)
    is_faint &= line.is_even & rough.is_isotropic
    found = asked & (line.alternates | is_faint | line.is_traced)
    if not found.any():
        return found
    growth = line.at_stride(4).height / (rough.height + TINY)
    found &= line.alternates | (growth < BEND_GROWTH)
    needed = np.where(line.is_even | (growth < WHITE_GROWTH), WHITE_POINTS, DRIFT_POINTS)
    found &= line.count * line.size > needed * rough.height
    found &= right_angles(line.outline) < DRAFTED
    repeating = rough.repeating(rough.measured & batch.per_point(found))
    return found & (repeating < np.where(line.is_traced, TRACED_PATTERN, PATTERN))


def _has_stray_spikes(line: _Survey, asked: Bools) -> Bools:
    batch = line.batch
    rough = line.at_stride(1)
    # On a ring without noise, a spike is a beak or the tail of a speech bubble.
    spikes = find_spikes(line.outline, asked & ~batch.cyclic, 0 * rough.height)
    # On a line that is jagged all over, no single point stands out.
    is_jagged = 2 * group_sums(rough.measured, batch.offsets) > batch.sizes
    spikes &= find_spikes(line.outline, batch.any(spikes), rough.height * is_jagged)
    return batch.any(spikes) & (rough.repeating(spikes) < PATTERN)


def _tremor(line: _Survey, asked: Bools, is_chosen: bool) -> Noise:
    """The shaking of the `asked` curves.

    Under Detect, the first stride at which a curve alternates decides. If Hand `is_chosen`, the
    highest tremor counts, and it is enough that the line is isotropic from point to point.
    """
    batch = line.batch
    height = 0 * line.step
    step = 0 * line.step
    highest = TREMOR_GAIN * (HIGHEST_CHOSEN_TREMOR if is_chosen else HIGHEST_TREMOR) * line.size
    for stride in STRIDES if is_chosen else STRIDES[1:]:
        asked = asked & (batch.sizes >= FEWEST_POINTS * stride)
        if not asked.any():
            break
        rough = line.at_stride(stride)
        alternates = asked & (rough.alternation > ALTERNATION)
        is_isotropic = rough.is_isotropic | (is_chosen & line.at_stride(1).is_isotropic)
        found = alternates & is_isotropic & (rough.height < highest)
        found &= rough.height > TREMOR_GAIN * height
        found &= 2 * group_sums(rough.measured, batch.offsets) > batch.sizes
        found &= rough.repeating(rough.measured & batch.per_point(found), CLOSE_TWINS) < PATTERN
        height[found], step[found] = rough.height[found] / TREMOR_GAIN, stride * line.step[found]
        asked &= is_chosen | ~alternates
    return Noise(np.full(len(step), HAND), height, step)


def _in_proportion_to_bends(outline: Outline, tremor: Noise, step: Floats) -> Noise:
    """A hand always shakes a little. In a long stroke, small loops show how little that is.

    Nothing is known about bends that are smaller than the `step` between two points.
    """
    batch = outline.batch
    size = outline.batch.diameters
    scale = size / 10
    # Each round smooths by the scale so far, so that the shaking does not count as bends.
    for _ in range(2):
        smooth = denoise(outline, 3 * np.maximum(tremor.step, HAND_STEP * scale), fits=1)
        turns = smooth.turns() * smooth.inner
        lengths = smooth.lengths
        radii = (lengths + batch.preceding(lengths)) / (2 * turns + TINY)
        radius = group_quantiles(radii, batch.offsets, 0.7, turns)
        scale = np.where(radius > 0, np.minimum(size, (BEND_RADII * radius).clip(step)), size)
    height = np.maximum(HAND_HEIGHT * scale, tremor.height)
    return Noise(tremor.kind, height, np.maximum(HAND_STEP * scale, tremor.step))
