"""Any options on any splines: a finite result, or a refusal in words."""

import warnings

import numpy as np
import pytest

from scripts import shapes
from scripts.blender import add_bezier, add_curve, add_spline, lines_of
from tests.addon.scenes import add_shape, run, values

CHOICES = {
    "rule": ["STABLE", "PAPER", "ARCS", "FAIR"],
    "depth": [0, 1, 3],
    "curved": ["LEAVE", "SHAPE", "POINTS"],
    "output": ["REPLACE", "DUPLICATE", "LIVE"],
    **{flag: [False, True] for flag in ("heights", "apart", "junctions", "world", "interpolate")},
}
EXTRAS = [
    [{}, {"tolerance": 0.05}, {"spacing": 0.4}, {"spline_type": "BEZIER"}],
    [{}, {"corner_angle": 0.9}, {"corner_angle": 0.9, "corner_radius": 0.3}],
    [{}, {}, {"denoise": 1.5}],
    [{}, {"max_distance": 0.05}],
    [{}, {"bank": 0.0}, {"bank": 0.4}],
]


def random_object(rng):
    """On a tiny grid, points double up, stand upright and meet all the time."""
    obj = add_curve(shapes.wander(rng.integers(1000), 5, 3) + 6)
    for size in rng.integers(1, 7, 2):
        points = rng.integers(0, 3, (size, 3)) + rng.normal(0, 0.2, (size, 3)) * rng.integers(2)
        kind, cyclic = rng.choice(["POLY", "POLY", "NURBS", "AUTO", "VECTOR"]), rng.random() < 0.3
        if kind in ("AUTO", "VECTOR"):
            add_bezier(obj.data, points, kind, cyclic)
        else:
            add_spline(obj.data, points, kind, cyclic).points[0].co.w = rng.choice([1, 2])
    if rng.random() < 0.3:
        add_shape(obj, "Lift", (0, 0, 1))
    if rng.random() < 0.3:
        obj.rotation_euler, obj.scale = rng.normal(size=3), rng.uniform(0.5, 2, 3)
    return obj


@pytest.mark.parametrize("seed", range(40))
def test_random_options(seed):
    rng = np.random.default_rng(seed)
    options = {name: each[rng.integers(len(each))] for name, each in CHOICES.items()}
    for extra in EXTRAS:
        options |= extra[rng.integers(len(extra))]
    objects = [random_object(rng), random_object(rng)]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = run(*objects, **options)
    points = np.concatenate(lines_of(result))
    assert abs(points).max() < 100
    for spline in result.data.splines:
        assert (abs(values(spline.bezier_points or spline.points, "tilt")) < 50).all()
