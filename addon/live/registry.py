"""Which curves are live, remembered so that an update or a redraw need not search the file."""

from collections.abc import Iterable
from typing import Any

import bpy

from ..properties import link_of

# Names, because references to data-blocks do not survive undo. None until the file is searched.
_names: set[str] | None = None


def live_curves(newcomers: Iterable[Any] = ()) -> list[Any]:
    """The data of all local live curves. Those among `newcomers` are remembered too."""
    global _names
    known: list[Any] = [bpy.data.curves.get((name, None)) for name in _names or ()]
    complete = _names is not None and all(map(link_of, known))
    candidates = {*known, *newcomers} if complete else bpy.data.curves
    curves = [data for data in candidates if link_of(data) and not data.library]
    _names = {curve.name for curve in curves}
    return curves


def add(curve: Any) -> None:
    if _names is not None:
        _names.add(curve.name)


def is_empty() -> bool:
    return _names is not None and not _names


def forget() -> None:
    global _names
    _names = None
