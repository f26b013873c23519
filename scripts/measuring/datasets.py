"""Dense closed lines that serve as the truth, and the samples that are taken of them."""

import string
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath

from core.base.arrays import Floats
from core.base.vectors import row_dots, row_lengths

from .. import shapes
from . import measures

FONTS = ("DejaVuSans", "DejaVuSerif", "DejaVuSerif-Italic", "STIXGeneral", "cmr10", "cmmi10")

#: Dense lines, each with a sample of it.
Pairs = list[tuple[Floats, Floats]]


class Family(NamedTuple):
    lines: list[Floats]
    #: Thinning keeps every so-manieth point, at random within this range.
    strides: tuple[int, int] = (1, 8)
    tolerance: float = 1.0

    def thinned(self, times: int) -> Pairs:
        rng = np.random.default_rng(0)
        lines = [line for line in self.lines for _ in range(times)]
        return [(line, measures.thin(line, rng, self.strides)) for line in lines]

    def simplified(self) -> Pairs:
        return [(line, measures.simplify(line, self.tolerance)) for line in self.lines]


def roads(count: int = 9) -> Family:
    return Family([shapes.circuit(seed) for seed in range(count)])


def glyphs(fonts: Sequence[str] = FONTS) -> Family:
    """The contours without a corner in matplotlib's fonts, at 100 units to the em."""
    folder, lines = Path(matplotlib.get_data_path(), "fonts", "ttf"), []
    for font in fonts:
        properties = FontProperties(fname=folder / f"{font}.ttf")
        for letter in string.ascii_letters + string.digits:
            lines += _smooth_contours(TextPath((0, 0), letter, size=100, prop=properties))
    return Family(lines, (6, 24), 0.7)


def _smooth_contours(path: Any) -> list[Floats]:
    contours: list[list[Floats]] = []
    for segment, code in path.iter_bezier():
        if code == path.MOVETO:
            contours.append([])
        elif np.ptp(segment.control_points, axis=0).any():
            contours[-1].append(segment(np.linspace(0, 1, 64, endpoint=False)))
    lines = [np.concatenate(contour) for contour in contours if len(contour) > 2]
    return [shapes.evenly(line, 240) for line in lines if _sharpest_turn(line) < np.radians(6)]


def _sharpest_turn(line: Floats) -> float:
    edges = np.roll(line, -1, axis=0) - line
    edges /= row_lengths(edges)[:, None]
    return float(np.arccos(row_dots(edges, np.roll(edges, 1, axis=0)).min()))


def read_folder(folder: Path) -> list[Floats]:
    lines = [read_line(path) for path in sorted(folder.glob("*.csv"))]
    if not lines:
        raise ValueError(f"no .csv files in {folder}")
    return lines


def read_line(path: Path) -> Floats:
    """x and y from the first two columns, with or without a header, and no point repeated."""
    rows = path.read_text(encoding="utf-8-sig", errors="replace").strip().splitlines()
    header = any(row.lstrip('"# ')[:1].isalpha() for row in rows[:1])
    try:
        line = np.loadtxt(rows[header:], delimiter=",", usecols=(0, 1), ndmin=2, quotechar='"')
    except ValueError as error:
        raise ValueError(f"{path} must be UTF-8, with rows of x,y: {error}") from None
    line = line[(line != np.roll(line, -1, axis=0)).any(axis=1)]
    if len(line) < 3 or not np.isfinite(line).all():
        raise ValueError(f"{path} needs three or more points, all finite")
    return line
