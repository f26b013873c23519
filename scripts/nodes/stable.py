"""The stable rule in nodes. core/rules/stable.py has the same formulas."""

from bpy.types import NodeTree

from core.internal import tuning

from .algebra import (
    Value,
    apply,
    clamp,
    cross,
    dot,
    length,
    maximum,
    minimum,
    mix,
    ramp,
    sqrt,
    where,
)
from .builder import Builder, Library
from .curves import at, move, neighbours, origins, shift

# With an outer point infinitely far along, the cubic is the parabola through the other three.
_FAR = 1e8
# Where a line folds right back an edge has no length, and nodes would divide by it to give 0.
_TINY = 1e-18


def stable_group(library: Library) -> NodeTree:
    g = Builder(".Supple Stable", "Refine poly curves by the stable rule", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    depth, cornered = g.input("Depth", "Int"), g.input("Cornered", "Bool")
    rho = g.input("Flexibility", "Float")
    with g.frame("Move each curve to the origin, for precision"):
        curves, origin = origins(g, curves, chosen)
        curves = shift(g, curves, origin * -1)
    with g.frame("The first step"):
        (curves,) = g.group(_first_step, curves, chosen, cornered, rho)
    with g.frame("Each further step, with a clamp half as wide"):
        more = depth - 1
        start, end = g.add("RepeatInput"), g.add("RepeatOutput")
        start.pair_with_output(end)
        end.repeat_items.new("FLOAT", "Scale")
        # By number, since Blender translates the items' names. The last socket is the empty one.
        curves, scale = g.wire(start, {0: more, -3: curves, -2: 2.0})[-3:-1]
        (curves,) = g.group(_later_step, curves, chosen, cornered, rho, scale)
        curves = g.wire(end, {-3: curves, -2: scale * 2})[0]
    with g.frame("Move it back"):
        curves = shift(g, curves, origin)
    return g.finish(Curves=curves)


def _first_step(library: Library) -> NodeTree:
    g = Builder(".Supple First Step", "Replace each edge by its ¼ and ¾ points", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    cornered, rho = g.input("Cornered", "Bool"), g.input("Flexibility", "Float")
    with g.frame("Infer the intervals"):
        edges, has, index = _stencil(g, curves, cornered)
        alpha, beta, *guesses = g.group(_intervals_group, *edges, rho, 1.0)
        curves, alpha, beta = g.capture(curves, alpha=alpha, beta=beta)
    with g.frame("An end edge's interval: from the next stencil, or the chords"):
        at_start = where(has[3], 1 / at(curves, alpha, index[1]), guesses[1])
        at_end = where(has[-2], 1 / at(curves, beta, index[-1]), guesses[0])
        alpha = where(has[-1], where(has[2], alpha, at_end), _FAR)
        beta = where(has[2], where(has[-1], beta, at_start), _FAR)
        early, late = g.group(_cubic_group, *edges, alpha, beta, 0.25, 0.75)
        curves, early, late = g.capture(curves, early=early, late=late)
    with g.frame("Old points move on to ¼, and new ones go to ¾. Ends stay"):
        curves = move(g, curves, chosen & has[-1] & has[1], early)
        (curves,) = g.node("SubdivideCurve", {0: curves, 1: (chosen & has[1]) * (2 - has[-1])})
        # The first edge of a stretch gets both of its points.
        has, index = neighbours(g, curves, cornered, 3, 1)
        source = where(has[-2] & ~has[-3], index[-2], index[-1])
        position = where(has[-2], at(curves, late, source), at(curves, early, source))
        curves = move(g, curves, chosen & has[-1] & has[1] & (~has[-3] | _in_turn(g)), position)
    return g.finish(Curves=curves)


def _later_step(library: Library) -> NodeTree:
    g = Builder(".Supple Step", "Likewise, but an end edge only gets its midpoint", library)
    curves, chosen = g.input("Curves", "Geometry"), g.input("Selection", "Bool")
    cornered, rho = g.input("Cornered", "Bool"), g.input("Flexibility", "Float")
    scale = g.input("Scale", "Float", "2 to the step")
    with g.frame("Infer the intervals. An end edge spans half an interval"):
        edges, has, index = _stencil(g, curves, cornered)
        alpha, beta, *_ = g.group(_intervals_group, *edges, rho, scale)
        alpha = where(has[-1], where(has[2], where(has[-2], alpha, 0.5), 2.0), _FAR)
        beta = where(has[2], where(has[-1], where(has[3], beta, 0.5), 2.0), _FAR)
        times = where(has[2], 0.25, 0.5), where(has[-1], 0.75, 0.5)
        early, late = g.group(_cubic_group, *edges, alpha, beta, *times)
        curves, early, late = g.capture(curves, early=early, late=late)
    # Moving back now makes up for moving on before, so attributes stay with their places.
    with g.frame("Old points move back to ¾, and new ones go to ¼. Ends stay"):
        inner = chosen & has[-1] & has[1]
        curves = move(g, curves, inner, at(curves, late, index[-1]))
        (curves,) = g.node("SubdivideCurve", {0: curves, "Cuts": inner})
        has, index = neighbours(g, curves, cornered, 1, 0)
        curves = move(g, curves, chosen & has[-1] & _in_turn(g), at(curves, early, index[-1]))
    return g.finish(Curves=curves)


def _intervals_group(library: Library) -> NodeTree:
    g = Builder(".Supple Intervals", "α and β from three edges", library)
    before, middle, after = (g.input(name, "Vector") for name in ("Before", "Middle", "After"))
    rho, scale = g.input("Flexibility", "Float"), g.input("Scale", "Float", "2 to the step")
    # These stay accurate in single precision, where Cramer's rule on dot products does not.
    with g.frame("A δ₋ + B δ₊ ≈ δ₀, by cross products"):
        normal = cross(before, after)
        square = dot(normal, normal)
        a = maximum(dot(cross(middle, after), normal) / square, tuning.LEAST_COEFFICIENT)
        b = maximum(dot(cross(before, middle), normal) / square, tuning.LEAST_COEFFICIENT)
    with g.frame("1/α = A + (A + 1) q, with q² = AB / ((A + 1)(B + 1))"):
        a1, b1 = a + 1, b + 1
        q = sqrt(a / a1 * b / b1)
        inverses = a + a1 * q, b + b1 * q
    with g.frame("Trust: by the turn, by the speeds, and by the chords"):
        limit, lengths, span = (
            1 + rho / scale,
            (length(before), length(after)),
            length(middle) + _TINY,
        )
        chords = lengths[0] / span, lengths[1] / span
        by_turn = square / (lengths[0] * lengths[1]) ** 2 * (scale / tuning.TRUSTED_SINE) ** 2
        speeds = chords[0] * inverses[0], chords[1] * inverses[1]
        by_speed = ramp(_evenness(*speeds), *tuning.TRUSTED_SPEED_RATIO)
        by_chord = ramp(_evenness(*chords) * limit, *tuning.TRUSTED_CHORD_RATIO)
        trust = clamp(minimum(by_turn, minimum(by_speed, by_chord)), 0, 1)
    with g.frame("Blend with the cube root of the chord ratio, and clamp"):
        low = 1 / limit
        guesses = [clamp(chord ** (1 / 3), low, limit) for chord in chords]
        alpha, beta = (
            mix(trust, guess, clamp(1 / each, low, limit))
            for guess, each in zip(guesses, inverses, strict=True)
        )
    return g.finish(Alpha=alpha, Beta=beta, AlphaGuess=guesses[0], BetaGuess=guesses[1])


def _cubic_group(library: Library) -> NodeTree:
    g = Builder(".Supple Cubic", "Two points of the cubic through -α, 0, 1 and 1 + β", library)
    before, middle, after = (g.input(name, "Vector") for name in ("Before", "Middle", "After"))
    alpha, beta, *times = (g.input(name, "Float") for name in ("Alpha", "Beta", "Early", "Late"))
    with g.frame("Outer edges are at most three times as fast"):
        fastest, start = (
            apply("MULTIPLY_ADD", length(middle), tuning.MAX_SPEEDUP, _TINY),
            g.field("InputPosition"),
        )
        spans = maximum(alpha, length(before) / fastest), maximum(beta, length(after) / fastest)
        alpha1, beta1 = alpha + 1, beta + 1
        total = alpha1 + beta
    points = []
    for t in times:
        with g.frame("P(t) = f₀ + m δ₋/α + (t - m + p) δ₀ - p δ₊/β"):
            c = t * (1 - t) / total
            m, p = c * (beta1 - t) / alpha1, c * (alpha + t) / beta1
            points.append(
                start + (before * (m / spans[0]) + middle * (t - m + p) - after * (p / spans[1]))
            )
    return g.finish(Early=points[0], Late=points[1])


def _in_turn(g: Builder) -> Value:
    """Every other point is new. Corners do not disturb that: a stretch has an even number."""
    return (g.field("SplineParameter", 2) + ~g.field("InputSplineCyclic")) % 2


def _stencil(
    g: Builder, curves: Value, cornered: Value
) -> tuple[list[Value], dict[int, Value], dict[int, Value]]:
    """The three edges round the one that each point starts, and its neighbours by their offset."""
    has, index = neighbours(g, curves, cornered, 2, 3)
    position = g.field("InputPosition")
    before, after, beyond = (at(curves, position, index[offset]) for offset in (-1, 1, 2))
    return [position - before, after - position, beyond - after], has, index


def _evenness(a: Value, b: Value) -> Value:
    return minimum(minimum(a, b), 1 / maximum(a, b))
