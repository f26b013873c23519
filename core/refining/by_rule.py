"""Run the rule on some stretches, and then give its result the headings and heights asked for."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.tape import Tape
from ..options import Options
from ..outline.from_above import height_columns
from ..outline.stretches import Stretches
from .bending import bend_to_headings
from .heights import set_heights
from .shortening import Shortening


def refine_by_rule(stretches: Stretches, options: Options, traced: bool) -> tuple[Tape, Tape]:
    """The tape of these stretches, and that of their smooth curve.

    If `traced`, both have the distance along the input as a last row.
    """
    tape = stretches.tape()
    shares = stretches.outline.shares
    if options.heights:
        tape = replace(tape, dims=2)
    carries_distance = traced or options.heights
    tape = _with_distances(tape, _distances(tape) if carries_distance else None)
    if shares is None:
        return tape, _smooth(tape, stretches, options, carries_distance)
    shortening = Shortening(tape, shares[stretches.points])
    fine = _smooth(shortening.shortened, stretches, options, carries_distance)
    shortening.lengthen(fine, _free_ends(stretches), options)
    return tape, fine


def _smooth(tape: Tape, stretches: Stretches, options: Options, carries_distance: bool) -> Tape:
    outline, sources, rule = stretches.outline, stretches.points, options.rule_facts
    headings = stretches.headings(only_where_required=not rule.takes_all_headings)
    fine = rule.refine(tape, headings, options.rule_settings(carries_distance))
    if outline.given and options.depth:
        bend_to_headings(fine, outline, sources[tape.starts], sources[tape.ends - 1], options)
    if options.heights:
        tape = replace(tape, points=tape.points[:, : len(sources)])
        set_heights(fine, tape, height_columns(outline.batch), stretches.headings(), options)
    return fine


def _free_ends(stretches: Stretches) -> Bools:
    """For all starts and then all ends: whether the curve may have any direction there."""
    headings = stretches.headings()
    if headings is None:
        return np.ones(2 * len(stretches), dtype=bool)
    is_free: Bools = np.all(headings == 0, axis=0)
    return is_free


def _with_distances(tape: Tape, distances: Floats | None) -> Tape:
    """With `distances` as a last row, and two spare columns so that any stretch has a stencil."""
    rows, columns = tape.points.shape
    points = np.zeros((rows + (distances is not None), columns + 2))
    points[:rows, :-2] = tape.points
    points[rows:, :-2] = distances
    return replace(tape, points=points)


def _distances(tape: Tape) -> Floats:
    """The distance along the input, where each stretch is about 1 long. It always rises."""
    steps = tape.steps()
    return np.cumsum(np.maximum(steps / np.repeat(tape.totals(steps), tape.sizes), 1e-10))
