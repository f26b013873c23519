"""Tell real changes from a mere selection, and the source's from those of the smooth curve."""

from typing import NamedTuple

import numpy as np
from bpy.types import Curve
from mathutils import Matrix
from numpy.typing import NDArray

from ...core.face import options_of, rounded_space
from ..blend.bulk import fingerprint
from ..geometry.curve import CurveGeometry
from ..geometry.planning import space_of
from ..geometry.splines import read_positions
from ..options import ObjectOptions

# The options that format 2 began with. This list never grows.
_FIRST = {
    *("depth", "rho", "rule", "ends", "corner_angle", "corner_radius", "interpolate"),
    *("denoise", "junctions", "tolerance", "spacing", "curved", "spline_type"),
}
_LATER = options_of(ObjectOptions).keys() - _FIRST


def words_of(options: ObjectOptions) -> NDArray:
    """For a fingerprint. An unused later option is left out, so that stored ones still match."""
    text = repr(options)
    for name in _LATER:
        text = text.replace(f", {name}={getattr(ObjectOptions, name)}", "")
    return np.array(text.encode())


class Digest(NamedTuple):
    """Stored with the result, so the two still agree after undo or loading."""

    #: Fingerprints of the source with the options, and of the result.
    inputs: str = ""
    result: str = ""
    splines: int = 0
    #: Of all that decides the number of points of a curve that follows a rig.
    rest: str = "-"

    @staticmethod
    def inputs_of(geometry: CurveGeometry, matrix: Matrix, options: ObjectOptions) -> str:
        space = space_of(geometry, matrix, options)
        # Rounded, so that merely turning the object is no change.
        rounded = () if space is None else (rounded_space(space),)
        return fingerprint(words_of(options), geometry.fingerprint(), *rounded)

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
