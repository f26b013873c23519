"""Look at a curve with Supple handles, and edit it. The window test uses these too."""

import bpy
import numpy as np
from numpy.testing import assert_allclose

from core.base.batch import Batch
from core.options import Options
from core.refining.rule_handles import rule_handle_vectors
from scripts.blender import handles_of, lines_of, update


def by_rule(knots, cyclic=False, rule="fair", **options):
    batch = Batch(np.array(knots, float), np.array([0, len(knots)]), np.array([cyclic]), 3)
    (left, right), _ = rule_handle_vectors(batch, Options(rule=rule, **options))
    return np.array([batch.points - left, batch.points + right])


def assert_ruled(obj, **options):
    update()
    for spline, knots in zip(obj.data.splines, lines_of(obj), strict=True):
        wanted = by_rule(knots, spline.use_cyclic_u, **options)
        assert_allclose(handles_of(spline), wanted, rtol=0, atol=1e-5 * abs(knots).max())


def knot(obj, index):
    return obj.data.splines[0].bezier_points[index]


def types(obj, index):
    return knot(obj, index).handle_left_type, knot(obj, index).handle_right_type


def directions(obj, index):
    """Into the knot, and out of it."""
    update()
    point = knot(obj, index)
    reaches = point.co - point.handle_left, point.handle_right - point.co
    return np.array([each.normalized() for each in reaches])


def pick(obj, *indices, parts=("left_handle", "control_point", "right_handle")):
    bpy.ops.curve.select_all(action="DESELECT")
    for index in indices:
        for part in parts:
            setattr(knot(obj, index), f"select_{part}", True)
