"""Find the live curves of a source. Only the file knows them, and asking it takes a whole pass.

So the answer is remembered while a source is dragged, and checked against the file before each use.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import bpy
from bpy.types import Curve, Object

from .storage import link_of


class _Answer(NamedTuple):
    #: A new live curve would raise both: the source's users, and the file's curves.
    counts: tuple[int, int]
    #: Names and library paths. A reference to the curves themselves would not survive undo.
    keys: list[Any]


#: By the `session_uid` of each source of the last search.
_answers: dict[int, _Answer] = {}


def curves_following(sources: Iterable[Object]) -> set[Curve]:
    """The data-blocks of the live curves that follow these sources."""
    # The link counts as a user, besides the source's collection.
    wanted = {obj for obj in sources if obj.users > 1 or obj.data.users > 1}
    # For many sources, one pass is quicker than looking up each one's curves by name.
    if len(wanted) == 1 and (curves := _remembered(*wanted)):
        return set(curves)
    return _search(wanted) if wanted else set()


def _remembered(source: Object) -> list[Curve]:
    answer = _answers.get(source.session_uid)
    if not answer or answer.counts != (source.users, len(bpy.data.curves)):
        return []
    curves: list[Any] = [bpy.data.curves.get(key) for key in answer.keys]
    return curves if all(_follows(each, source) for each in curves) else []


def _search(sources: set[Object]) -> set[Curve]:
    _answers.clear()
    found = set()
    count = len(bpy.data.curves)
    for source, users in bpy.data.user_map(subset=sources, value_types={"CURVE"}).items():
        curves: list[Any] = [each for each in users if _follows(each, source)]
        keys = [(each.name, each.library and each.library.filepath) for each in curves]
        _answers[source.session_uid] = _Answer((source.users, count), keys)
        found.update(curves)
    return found


def _follows(curve: object, source: object) -> bool:
    link = link_of(curve)
    return bool(link and link.source == source)
