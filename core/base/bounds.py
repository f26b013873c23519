"""Axis-aligned bounding boxes, as an array (n, 2, 3) of their lowest and highest corners."""

import numpy as np

from .arrays import Floats
from .vectors import evenly, lengths_along, row_lengths

# A line is enclosed by so many boxes.
PIECES = 64


def moved_boxes(boxes: Floats, matrices: Floats) -> Floats:
    """The boxes round these boxes after each has been moved by its matrix, (n, 4, 4)."""
    linear = matrices[:, :3, :3]
    centres = np.einsum("nij,nj->ni", linear, boxes.mean(axis=1)) + matrices[:, :3, 3]
    halves = np.einsum("nij,nj->ni", abs(linear), (boxes[:, 1] - boxes[:, 0]) / 2)
    return np.stack([centres - halves, centres + halves], axis=1)


def gaps_to_box(boxes: Floats, box: Floats) -> Floats:
    """Per box: its distance from that one box, which is 0 if they overlap."""
    return row_lengths(np.maximum(boxes[:, 0] - box[1], box[0] - boxes[:, 1]).clip(0))


def gaps_to_line(boxes: Floats, line: Floats) -> Floats:
    """Per box: a lower bound of its distance from a polyline."""
    if not len(boxes):
        return np.empty(0)
    along = lengths_along(line)
    ends = evenly(line, PIECES)
    inner = np.split(line, np.searchsorted(along, along[-1] * np.arange(1, PIECES) / PIECES))
    gaps = np.full(len(boxes), np.inf)
    for index, points in enumerate(inner):
        piece = np.vstack([ends[index : index + 2], points])
        gaps = np.minimum(gaps, gaps_to_box(boxes, box_round(piece)))
    return gaps


def box_round(points: Floats, margin: float = 0.0) -> Floats:
    return np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])
