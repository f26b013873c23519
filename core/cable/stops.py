"""The order in which a cable passes its objects, and the spans between them."""

from collections.abc import Sequence
from itertools import pairwise, permutations

import numpy as np

from ..base.arrays import Floats
from ..base.tolerances import TINY
from ..base.vectors import lengths_along, row_dots, row_lengths
from .way import Span

# Up to so many stops, all orders are tried.
MOST_TRIED = 7
# A span is not asked to shrink to less than this share of its length.
LEAST_SHARE = 0.05


def best_order(places: Floats, as_end: Floats) -> list[int]:
    """The shortest order of the `places`, among those whose two ends have the highest `as_end`."""
    count = len(places)
    orders = permutations(range(count)) if count <= MOST_TRIED else _nearest_first(places, as_end)
    return min(
        map(list, orders),
        key=lambda order: (-as_end[[order[0], order[-1]]].sum(), lengths_along(places[order])[-1]),
    )


def _nearest_first(places: Floats, as_end: Floats) -> list[tuple[int, ...]]:
    """From each start: always on to the nearest place, but to a better end only at the last."""
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    orders = []
    for start in range(len(places)):
        order = [start]
        left = set(range(len(places))) - {start}
        while left:
            order.append(min(left, key=lambda each: (as_end[each], distances[order[-1], each])))
            left.remove(order[-1])
        orders.append(tuple(order))
    return orders


def spans_through(places: Floats, directions: Floats) -> Sequence[Span]:
    """An end's direction leads out of its object. One in between may be passed either way."""
    forwards = directions.copy()
    forwards[-1] *= -1
    is_backwards = row_dots(directions[1:-1], places[2:] - places[:-2]) < 0
    forwards[1:-1][is_backwards] *= -1
    return [
        Span(places[[a, b]], None, forwards[a], forwards[b])
        for a, b in pairwise(range(len(places)))
    ]


def with_length(spans: Sequence[Span], change: float) -> list[Span]:
    """The spans, longer by `change` in all. To get shorter, each gives up what it can spare."""
    lengths = np.array([span.length for span in spans], dtype=float)
    chords = row_lengths(np.array([span.line[-1] - span.line[0] for span in spans]))
    weights = (lengths if change > 0 else (lengths - chords).clip(0)) + TINY
    lengths = np.maximum(lengths + change * weights / weights.sum(), LEAST_SHARE * lengths)
    return [span._replace(length=each) for span, each in zip(spans, lengths, strict=True)]
