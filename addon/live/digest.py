"""Tell real changes from a mere selection, and the source's from those of the smooth curve."""

from typing import NamedTuple

from bpy.types import Curve

from ..blend.bulk import fingerprint
from ..geometry.curve import CurveGeometry
from ..geometry.splines import read_positions
from ..options import ObjectOptions


class Digest(NamedTuple):
    """Stored with the result, so the two still agree after undo or loading."""

    #: Fingerprints of the source with the options, and of the result.
    inputs: str = ""
    result: str = ""
    splines: int = 0
    #: Of all that decides the number of points of a curve that follows a rig.
    rest: str = "-"

    @staticmethod
    def inputs_of(geometry: CurveGeometry, options: ObjectOptions) -> str:
        return fingerprint(options, geometry.fingerprint())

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
