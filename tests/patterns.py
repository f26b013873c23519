"""Exact shapes whose detail is as fine as noise, and lines with a known noise."""

import numpy as np

from scripts.measuring import measures, outlines


def polar(radii, angles):
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])


def circle(count, radius=50):
    return polar(radius, np.arange(count) * 2 * np.pi / count)


def gear(teeth, radius=50, height=4, flank=0.0):
    shares = np.add.outer(np.arange(teeth), [0, 0.5 - flank, 0.5, 1 - flank]).ravel()
    return polar(radius - np.tile([0, 0, height, height], teeth), shares * 2 * np.pi / teeth)


def finger_joints(size=300, width=10, depth=4):
    tooth = np.array([0, width, width + 1j * depth, 2 * width + 1j * depth])
    side = np.add.outer(np.arange(0, size, 2 * width), tooth).ravel()[:-1]
    ring = np.concatenate([size * at + side * 1j**k for k, at in enumerate([0, 1, 1 + 1j, 1j])])
    return np.column_stack([ring.real, ring.imag])


def waves(count, points_each, height=1.0):
    t = np.arange(int(count * points_each) + 1) / points_each
    return np.column_stack([10 * t, height * np.sin(2 * np.pi * t)])


def bumpy_ring():
    angles = np.linspace(0, 2 * np.pi, 4000, endpoint=False)
    return measures.simplify(polar(115 + 2.25 * np.cos(8 * angles), angles), 0.1)


def hairpin_walk(seed):
    """Fixes 1.4 m apart with 1 m of noise, on a path whose lanes are 4 m apart."""
    lane, hairpin = np.zeros(400), np.full(63, np.pi / 63)
    bends = np.concatenate([*(np.append(lane, side * hairpin) for side in (1, -1) * 3), lane])
    path = np.cumsum(0.1 * np.exp(1j * np.cumsum(bends)))[::14]
    fixes = np.column_stack([path.real, path.imag])
    return fixes + np.random.default_rng(seed).normal(0, 1, fixes.shape)


def open_line(cubics):
    return np.vstack([outlines.drawn(cubics, 24), cubics[-1:, 3]])


def distance(points, line):
    """The greatest from the points to an open line."""
    return measures.distances(points, np.vstack([line, line[::-1]])).max()


def distance_both_ways(a, b):
    return max(distance(a, b), distance(b, a))
