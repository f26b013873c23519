"""Fingerprints that show whether a live curve's source or its own points have changed."""

from typing import NamedTuple

import numpy as np
from bpy.types import Curve
from mathutils import Matrix

from ....core.internal import without_rounding_noise
from ...blend.bulk import fingerprint
from ...geometry.curve import CurveGeometry
from ...geometry.requests import shaping_transform_of
from ...geometry.splines import read_positions
from ...options import ObjectOptions

# Files store fingerprints of a text made from these names, so neither the names nor their order may
# change. The options that format 2 began with are always written. A later one goes at the end,
# and is left out while it has its default, so that stored fingerprints still match.
_FIRST = (
    *("depth", "rho", "rule", "ends", "corner_angle", "corner_radius", "interpolate", "denoise"),
    *("junctions", "tolerance", "spacing"),
)
_ALWAYS = {*_FIRST, "curved", "spline_type"}
_ORDER = (
    *_FIRST,
    "heights",
    "apart",
    "curved",
    "spline_type",
    "bank",
    "world",
    "exact",
    "clean",
    "tube",
    "noise",
    "max_distance",
)


def options_text(options: ObjectOptions) -> str:
    """The options as they go into a stored fingerprint."""
    values = {name: getattr(options, name) for name in _ORDER}
    written = (
        f"{name}={value!r}"
        for name, value in values.items()
        if name in _ALWAYS or value != getattr(ObjectOptions, name)
    )
    return f"ObjectOptions({', '.join(written)})"


def fingerprint_with(options: ObjectOptions, *values: object) -> str:
    return fingerprint(np.array(options_text(options).encode()), *values)


class Digest(NamedTuple):
    """The fingerprints of one refresh. They are stored, so they survive undo and loading."""

    #: Fingerprints of the source with the options, and of the result.
    inputs: str = ""
    result: str = ""
    splines: int = 0
    #: Of all that decides the number of points of a curve that follows a rig.
    rest: str = "-"

    @staticmethod
    def inputs_of(geometry: CurveGeometry, matrix: Matrix, options: ObjectOptions) -> str:
        to_shaping = shaping_transform_of(geometry, matrix, options)
        # Rounded, so that merely turning the object is no change.
        rounded = () if to_shaping is None else (without_rounding_noise(to_shaping),)
        return fingerprint_with(options, geometry.fingerprint(), *rounded)

    @classmethod
    def of(cls, inputs: str, curve: Curve, rest: str = "-") -> "Digest":
        return cls(inputs, fingerprint(read_positions(curve)), len(curve.splines), rest)

    @classmethod
    def parse(cls, text: str) -> "Digest":
        parts = text.split()
        known = len(parts) == len(cls._fields) and parts[2].isdecimal()
        return cls(parts[0], parts[1], int(parts[2]), parts[3]) if known else cls()

    def __str__(self) -> str:
        return " ".join(map(str, self))
