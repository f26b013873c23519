"""Whether a live curve follows its source. The handler, the panel and the warnings all ask here."""

from enum import Enum

import bpy
from bpy.types import Curve, Object

from ...blend import scene
from .storage import FORMAT_VERSION, link_of

# Files store these two errors, so their words must stay.
JOINED = "splines were joined or added to it. Add them to the source"
EDITED = "its own points were changed. Those changes are lost when the source changes"


class State(Enum):
    """The states of a live curve. Each has the message that the user sees."""

    FOLLOWS = ""
    NEWER = "Not updated: made by a newer version of Supple Curves"
    LINKED = "Paused: it is from another file, and cannot be changed here. Append it instead"
    LIBRARY_MISSING = "Paused: the source's library is missing"
    SOURCE_DELETED = "Paused: the source was deleted"
    SOURCE_NOT_PLAIN = "Paused: the source is no longer a plain curve"
    OWN_SHAPE_KEYS = "Paused: its own shape keys would hide every change. Give them to the source"
    OWN_EDIT_MODE = "Paused: it is in Edit Mode. Edits here are lost when the source changes"
    OWN_SPLINES = f"Not updated: {JOINED}"
    OWN_POINTS = f"Not updated: {EDITED}"
    FAILED = "Not updated: {error}"

    @property
    def is_tried(self) -> bool:
        """Whether a refresh is worth trying. Otherwise the curve waits until the cause is gone."""
        return self in (State.FOLLOWS, State.OWN_SPLINES, State.OWN_POINTS, State.FAILED)

    def message(self, curve: Curve) -> str:
        return str(self.value.format(error=link_of(curve).error))


def state_of(curve: Curve) -> State:
    link = link_of(curve)
    if link.version > FORMAT_VERSION:
        return State.NEWER
    if not scene.is_editable(curve):
        return State.LINKED
    if absence := absence_of(link.source):
        return absence
    if link.source.type != "CURVE" or link_of(link.source.data):
        return State.SOURCE_NOT_PLAIN
    if curve.shape_keys:
        return State.OWN_SHAPE_KEYS
    if curve.is_editmode:
        return State.OWN_EDIT_MODE
    errors = {"": State.FOLLOWS, JOINED: State.OWN_SPLINES, EDITED: State.OWN_POINTS}
    return errors.get(link.error, State.FAILED)


def absence_of(source: Object | None) -> State | None:
    if source and (source.is_missing or getattr(source.data, "is_missing", False)):
        return State.LIBRARY_MISSING
    return State.SOURCE_DELETED if not source or _is_deleted(source) else None


def _is_deleted(source: Object) -> bool:
    """Whether the user has deleted the source.

    Blender's Delete only unlinks an object that our link points to, so a deleted source is one that
    is in no collection. There are three exceptions: a twin from Alt+D still uses its points, it is
    linked from another file, or it is the copy that Make Local made of such an object.
    """
    # `users_collection` goes through the whole file, so it is asked last.
    is_shared = getattr(source.data, "users", 1) > 1
    if source.library or is_shared or source.visible_get() or source.users_collection:
        return False
    return not any(
        obj.library and obj != source and obj.name == source.name for obj in bpy.data.objects
    )
