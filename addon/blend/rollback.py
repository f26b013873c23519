"""Write to the scene completely or not at all."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any, TypeVar

import bpy
from bpy.types import ID

AnyID = TypeVar("AnyID", bound=ID)


class Changes:
    """Records how to undo each change, before that change is made."""

    def __init__(self, undo: ExitStack) -> None:
        self._undo = undo
        self._last_steps: list[Callable[[], object]] = []
        self._created: list[ID] = []
        self._scratch: list[ID] = []
        self._obsolete: list[ID] = []

    def on_failure(self, function: Callable[..., object], *args: object) -> None:
        self._undo.callback(function, *args)

    def on_success(self, function: Callable[..., object], *args: object) -> None:
        """Put off a step that cannot be taken back, such as a removal, until all else is done."""
        self._last_steps.append(partial(function, *args))

    def assign_key(self, owner: Any, key: str, value: object) -> None:
        """Set a custom property."""
        if key in owner:
            self.on_failure(owner.__setitem__, key, owner[key])
        else:
            self.on_failure(owner.pop, key, None)
        owner[key] = value

    def assign(self, owner: object, name: str, value: object) -> None:
        old = getattr(owner, name)
        # An array, vector or matrix is a view, which would change along with it.
        if hasattr(old, "foreach_get") or hasattr(old, "is_wrapped"):
            old = old.copy() if hasattr(old, "copy") else old[:]
        self.on_failure(setattr, owner, name, old)
        setattr(owner, name, value)

    def created(self, data: AnyID) -> AnyID:
        """Remove `data` on failure."""
        self._created.append(data)
        return data

    def scratch(self, data: AnyID) -> AnyID:
        """Remove `data` in any case."""
        self._scratch.append(data)
        return data

    def store_whole_file(self) -> None:
        """Make Blender store a full undo step, which Edit Mode does only for new data-blocks."""
        self.scratch(bpy.data.curves.new("Supple Curves undo", "CURVE"))

    def obsolete(self, data: ID) -> None:
        """Remove `data` on success."""
        self._obsolete.append(data)

    def _keep(self) -> None:
        self._undo.pop_all()

    def _clean_up(self, succeeded: bool) -> None:
        for step in self._last_steps if succeeded else ():
            step()
        unwanted = {*self._scratch, *(self._obsolete if succeeded else self._created)}
        if unwanted:
            bpy.data.batch_remove(list(unwanted))


@contextmanager
def all_or_nothing(outer: Changes | None = None) -> Iterator[Changes]:
    """With `outer`, the block is only a part of that larger change."""
    if outer:
        yield outer
        return
    undo = ExitStack()
    succeeded = False
    changes = Changes(undo)
    try:
        with undo:
            yield changes
            changes._keep()
            succeeded = True
    finally:
        changes._clean_up(succeeded)
