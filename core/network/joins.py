"""Where curves meet end to end, give both one heading, so that the line runs through."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools, Floats, Ints, offsets_of, ranges
from ..base.batch import Batch
from ..base.chains import chain_edges
from ..base.clusters import number_clusters
from ..base.tolerances import TINY
from ..base.vectors import angles_between, row_dots, row_lengths, unit_rows
from ..options import Options
from ..outline.headings import SHARPEST, heading_between
from ..plan import Plan
from ..refining.rule_handles import rule_handle_vectors

# Where more than two edges meet, a pair may only run on if it turns by less than this.
STRAIGHT = np.radians(60)
# Any other partner must turn each of its ends by this much more.
CLEARLY = np.radians(10)
# Among more ends, such as the roots of a tuft, none is.
MOST_ENDS = 8


class _Ends(NamedTuple):
    """The ends of open curves that may be joined."""

    #: 2e stands for the start of edge e, and 2e + 1 for its end.
    sides: Ints
    #: Which way each leads into its curve, and whether more than two edges meet there.
    inward: Floats
    crowded: Bools


def join_ends(plans: Sequence[Plan]) -> list[Plan]:
    """The plans with headings at the ends that meet, within each plan and among them."""
    options = plans[0].options
    outlines = [plan.finished for plan in plans]
    batch = Batch.joined([plan.in_shared_space(plan.finished.batch) for plan in plans])
    ruled = np.concatenate([each.active & ~each.has_cubic for each in outlines])
    ends = [_ends(plan) for plan in plans]
    sizes = [len(each.active) for each in outlines]
    sides, inward, crowded = map(np.concatenate, zip(*ends, strict=True))
    counts = [len(each.sides) for each in ends]
    sides += 2 * offsets_of(sizes)[:-1].repeat(counts)

    gap = plans[0].extras.precision * abs(batch.points).max(initial=0)
    nodes = number_clusters(batch.points[sides // 2 + sides % 2], gap)
    a, b = _pairs(nodes, inward[:, :2] if options.heights else inward, crowded, options)
    if not len(a):
        return list(plans)

    headings = heading_between(-inward[a], inward[b], options.heights)
    if options.rule_facts.has_handles:
        pinned = np.concatenate([each.pinned for each in outlines])
        _turn_as_one_curve(headings, batch, ruled, pinned, sides[a], sides[b], options)
    # A shape that is followed has its own direction.
    headings = np.where(ruled[sides[a] // 2, None], headings, -inward[a])
    headings = np.where(ruled[sides[b] // 2, None], headings, inward[b])

    wanted = np.zeros_like(inward)
    wanted[a], wanted[b] = -headings, headings
    parts = np.split(wanted * ruled[sides // 2, None], np.cumsum(counts)[:-1])
    return list(map(_with_headings, plans, (each.sides for each in ends), parts))


def _ends(plan: Plan) -> _Ends:
    outline = plan.finished
    junctions = plan.extras.junctions
    assert junctions
    batch = outline.batch
    curves = np.flatnonzero(~batch.cyclic & (batch.sizes > 1))
    firsts = batch.offsets[curves]
    lasts = batch.offsets[curves + 1] - 1
    back, ahead = outline.directions()
    inward = plan.directions_in_shared_space(
        np.vstack([ahead[firsts], -back[lasts]])[:, : batch.dims]
    )
    inward = unit_rows(inward)
    sides = np.append(2 * firsts, 2 * lasts - 1)
    sources = np.append(outline.source.offsets[curves], outline.source.offsets[curves + 1] - 1)
    # A shared border has to come out the same in a curve that is not joined.
    free = outline.active[sides // 2] & ~junctions.shared[sources]
    return _Ends(sides[free], inward[free], junctions.crowded[sources[free]])


def _pairs(nodes: Ints, inward: Floats, crowded: Bools, options: Options) -> tuple[Ints, Ints]:
    """The indices of the two ends of each join. Each is the straightest partner of the other.

    `nodes` numbers the places of the ends, and `inward` has their directions into their curves.
    """
    order = np.argsort(nodes, kind="stable")
    counts = np.bincount(nodes)[nodes]
    ends = np.flatnonzero((counts > 1) & (counts <= MOST_ENDS) & inward.any(axis=1))
    counts, own = counts[ends], ends.repeat(counts[ends])
    other = order[ranges(np.searchsorted(nodes[order], nodes[ends]), counts)]
    turns = angles_between(-inward[own], inward[other])
    turns[(own == other) | ~inward[other].any(axis=1)] = 2 * np.pi

    by_turn = np.lexsort((turns, own))
    starts = offsets_of(counts)[:-1]
    best = turns[by_turn[starts]]
    second = turns[by_turn[starts + 1]]
    smooth = best <= min(np.pi if options.corner_angle is None else options.corner_angle, SHARPEST)
    clear = ~crowded[ends] | ((best < STRAIGHT) & (second > best + CLEARLY))
    choice = np.full(len(nodes) + 1, -1)
    choice[ends[smooth & clear]] = other[by_turn[starts]][smooth & clear]
    a = ends[(choice[choice[ends]] == ends) & (ends < choice[ends])]
    return a, choice[a]


def _turn_as_one_curve(
    headings: Floats, batch: Batch, ruled: Bools, pinned: Bools, a: Ints, b: Ints, options: Options
) -> None:
    """Set the `headings`, in place, to the rule's tangents on the joined curves.

    `a` and `b` are the two sides of each join.
    """
    following = batch.following(np.arange(len(ruled)))
    vertices = np.arange(2 * len(ruled))
    vertices[1::2] = np.where(pinned[following], vertices[1::2], 2 * following)
    vertices[b] = a
    chains, offsets, cyclic = chain_edges(vertices.reshape(-1, 2)[ruled])
    dims = 2 if options.heights else batch.dims
    points = batch.points[np.where(chains % 2, following[chains // 2], chains // 2), :dims]
    tangents = np.zeros((len(vertices), dims))
    tangents[chains] = rule_handle_vectors(
        Batch(points, offsets, cyclic, dims), replace(options, corner_angle=None)
    )[0][1]

    # A chain may run either way.
    tangents = tangents[a]
    old = headings[:, :dims]
    factors = np.sign(row_dots(tangents, old)) * row_lengths(old) / (row_lengths(tangents) + TINY)
    headings[factors != 0, :dims] = (tangents * factors[:, None])[factors != 0]


def _with_headings(plan: Plan, sides: Ints, inward: Floats) -> Plan:
    """With the headings `inward` at these `sides` of its finished outline. Zero is none."""
    sides, inward = sides[inward.any(axis=1)], inward[inward.any(axis=1)]
    if not len(sides):
        return plan
    outline, given = plan.outline.with_given()
    batch = outline.batch
    curves = plan.finished.batch.curve_of(sides // 2)
    is_last = sides % 2 > 0
    edges = np.where(is_last, batch.offsets[curves + 1] - 2, batch.offsets[curves])
    headings = plan.directions_in_shared_space(
        np.where(is_last[:, None], -inward, inward), inverse=True
    )

    # In a shape key, the heading changes as its edge does.
    chords = batch.points[edges + 1] - batch.points[edges]
    own = chords[:, : batch.dims]
    change = headings * (row_lengths(own) / row_lengths(headings))[:, None] - own
    chords += np.tile(change, chords.shape[1] // batch.dims)
    given.leave[edges[~is_last]], given.arrive[edges[is_last]] = chords[~is_last], chords[is_last]
    return plan.with_outline(outline)
