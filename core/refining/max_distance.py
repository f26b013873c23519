"""Max Distance: find how much each edge must be shortened for the curve to stay within the limit.

A curve's distance from its polygon is in proportion to the polygon's size. So an edge from which
the curve strays twice too far is halved, and the curve is measured again, until it strays nowhere.
Each round looks only at the edges near those that changed. `shortening` applies the result.
"""

from dataclasses import replace
from itertools import count

import numpy as np

from ..base.arrays import Bools, Floats, Ints, ranges
from ..options import Options
from ..outline.outline import Outline
from ..outline.stretches import Stretches
from .blocks import each_block, in_blocks
from .by_rule import refine_by_rule
from .shortening import SETTLED_DEPTH
from .straying import straying

# The smooth curve may exceed the limit by this share of it, so that the search ends.
LEEWAY = 0.005
# A line that is fitted to that curve may exceed it by this share.
FITTED_LEEWAY = 0.015
# Of the limit, a given tolerance gets at most this share. The smooth curve gets the rest.
TOLERANCE_SHARE = 0.25
# An edge is not shortened further than to this share, at which only rounding is left of it.
LEAST_SHARE = 1e-9
# An edge's neighbours are shortened with it, since alone that may not help. In the first round they
# only get this power of its factor, which leaves wider bends.
FIRST_POWER = 0.4
# Each round shortens this much more boldly than the one before, so that the search ends soon.
BOLDER = 0.1
# The input points that are measured at a time.
BLOCK = 2**13


def within_max_distance(outline: Outline, options: Options) -> Outline:
    """The outline with the `shares` that keep its curve close enough, and the `room` then left."""
    if not (options.max_distance and (options.depth or options.is_sampled)):
        return outline
    batch = outline.batch
    edges = len(outline.active)
    room = np.full(edges, options.max_distance) if outline.room is None else outline.room
    room = np.minimum(room, batch.following(room))
    limits = room - min(options.tolerance or 0, TOLERANCE_SHARE * options.max_distance)

    shares, distances = np.ones(edges), np.zeros(edges)
    unchecked = outline.active & ~outline.has_cubic
    for number in count():
        found = distances_from_edges(replace(outline, shares=shares), unchecked, options)
        distances[unchecked] = found[unchecked]
        strays = (distances > (1 + LEEWAY) * limits) & (shares > LEAST_SHARE)
        if not strays.any():
            break
        factors = (limits / np.where(strays, distances, limits)) ** (1 + BOLDER * number)
        factors = _with_neighbours(outline, factors, 1 if number else FIRST_POWER)
        shares = np.maximum(shares * factors, LEAST_SHARE)
        unchecked = _within_reach(outline, factors < 1, options.reach)
    room = (1 + FITTED_LEEWAY) * room - np.minimum(distances, (1 + LEEWAY) * limits)
    return replace(outline, shares=shares if (shares < 1).any() else None, room=room)


def _with_neighbours(outline: Outline, factors: Floats, power: float) -> Floats:
    """Each edge's factor, or this power of a neighbour's if that is smaller.

    Edges with a pinned point between them are no neighbours.
    """
    batch, is_pinned = outline.batch, outline.pinned
    before = np.where(is_pinned, 1, batch.preceding(factors))
    after = batch.following(np.where(is_pinned, 1, factors))
    return np.minimum(factors, np.minimum(before, after) ** power)


def _within_reach(outline: Outline, edges: Bools, reach: int) -> Bools:
    """These edges, and those up to `reach` further on either side, but not beyond a pin."""
    batch = outline.batch
    joined = ~outline.pinned
    for _ in range(reach):
        edges = edges | (batch.preceding(edges) & joined) | batch.following(edges & joined)
    return edges


def distances_from_edges(outline: Outline, edges: Bools, options: Options) -> Floats:
    """For each of these edges: how far the curve strays from it. For others it is 0."""
    # One polynomial per edge can be measured on fewer points than the other rules' curves.
    depth = SETTLED_DEPTH if options.rule_facts.has_handles else SETTLED_DEPTH + 1
    is_finer = options.is_sampled or options.depth > depth
    options = options.at_depth(depth if is_finer else options.depth)
    batch = outline.batch
    found = np.zeros(len(edges))
    cuts = outline.pinned | (edges != batch.preceding(edges))
    cuts[batch.firsts] = cuts[::BLOCK] = True
    own = Stretches.between(outline, cuts)[edges[cuts]]
    wider, lead, _ = own.widened(options.reach + 1)

    def measure(block: Ints) -> None:
        stretches = wider[block]
        tape, fine = refine_by_rule(stretches, options, traced=False)
        columns = ranges(tape.starts + lead[block], own.edges[block])
        distances = straying(tape, fine, batch.dims, options, is_finer)
        found[stretches.points[columns]] = distances[columns]

    if len(own):
        blocks = in_blocks(wider, np.arange(len(own)), BLOCK)
        list(each_block(measure, blocks, threaded=len(blocks) > 1))
    return found
