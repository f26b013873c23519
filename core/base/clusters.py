"""Find the points that are in one place."""

import numpy as np

from .arrays import Bools, Floats, Ints


def number_clusters(points: Floats, gap: float) -> Ints:
    """A number for each of the `points`, (n, d). Those within about `gap` of each other share one.

    The points are sorted along each axis in turn, and a cluster is split wherever two neighbours
    are more than `gap` apart. The number is the index of one of the cluster's points.
    """
    clusters = np.zeros(len(points), dtype=np.int64)
    undecided = np.arange(len(points))
    for values in [*points.T, points[:, 0]]:
        order = undecided[np.lexsort((values[undecided], clusters[undecided]))]
        starts = np.ones(len(order) + 1, dtype=bool)
        starts[1:-1] = (np.diff(values[order]) > gap) | (np.diff(clusters[order]) != 0)
        clusters[order] = order[starts[:-1]][np.cumsum(starts[:-1]) - 1]
        undecided = order[~(starts[:-1] & starts[1:])]
    return clusters


def is_among(points: Floats, others: Floats, gap: float = 0.0) -> Bools:
    """Whether each of the `points` is in the same place as one of the `others`."""
    clusters = number_clusters(np.vstack([points, others]), gap)
    return np.isin(clusters[: len(points)], clusters[len(points) :])
