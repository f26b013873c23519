"""Keep F-curves and drivers on their points when the points are renumbered."""

import warnings
from collections.abc import Callable, Container, Iterable, Iterator
from typing import Any

from bpy.types import ID, Action, AnimData, DriverTarget, FCurve, NlaStrip

from .rollback import Changes
from .scene import is_editable

#: What plays an action.
Player = AnimData | NlaStrip
#: The new form of a data path, or None if it has none.
Move = Callable[[str], str | None]


def animated_parts(data: ID) -> list[ID]:
    """The data-blocks whose animation can name a point of `data`."""
    return [part for part in (data, getattr(data, "shape_keys", None)) if part]


def animated_paths(data: ID) -> set[str]:
    """The data paths of all F-curves and drivers of `data` and its shape keys."""
    return {f.data_path for part in animated_parts(data) for group in _groups(part) for f in group}


def fcurves_on(owner: ID, paths: Container[str]) -> list[FCurve]:
    """The F-curves and drivers of these data paths."""
    return [fcurve for group in _groups(owner) for fcurve in group if fcurve.data_path in paths]


def copy_actions(
    owners: Iterable[ID],
    changes: Changes,
    wanted: Callable[[Player], bool] = lambda holder: not holder.action.library,
) -> None:
    """Let the owners play copies of their actions, in the `wanted` animation data and strips."""
    copies: dict[Action, Action] = {}
    for holder in [each for owner in owners for each in action_holders(owner) if wanted(each)]:
        if holder.action not in copies:
            copies[holder.action] = changes.created(holder.action.copy())
        switch_action(holder, copies[holder.action], changes)


def unshare_actions(owner: ID, changes: Changes) -> None:
    """So that its keys can be changed without touching anything else."""
    shared = shared_actions(owner)
    copy_actions([owner], changes, lambda holder: holder.action in shared)


def replay(owner: Any) -> None:
    """Have Blender apply the animation again, after the data-block was tagged in a render."""
    if any(map(fcurves_of, action_holders(owner))):
        # `update_tag` cannot ask for the animation. Setting any of its properties does.
        try:
            owner.animation_data.action_influence = owner.animation_data.action_influence
        except AttributeError:  # Blender refuses while another thread draws a panel.
            text = f"'{owner.name}' missed a frame of its animation. Lock the interface in renders"
            warnings.warn(text, stacklevel=1)


def shared_actions(data: ID) -> set[Action]:
    """The actions of `data` that cannot be edited without touching something else."""
    shared = set()
    for part in animated_parts(data):
        for holder in action_holders(part):
            action = holder.action
            slot = getattr(holder, "action_slot", None)
            users = len(slot.users()) if slot else action.users - action.use_fake_user
            if users > 1 or not is_editable(action):
                shared.add(action)
    return shared


def move_animation(data: ID, move: Move, shared: set[Action], changes: Changes) -> None:
    """Move the F-curves and drivers of `data`, in copies of the `shared` actions.

    Those with no new path are removed, for good: only a duplicate may have any.
    """

    def is_affected(holder: Player) -> bool:
        moves = (move(fcurve.data_path) != fcurve.data_path for fcurve in fcurves_of(holder))
        return holder.action in shared and any(moves)

    copy_actions(animated_parts(data), changes, is_affected)
    edits: dict[int, tuple[Any, FCurve, str | None]] = {}
    for part in animated_parts(data):
        groups = _groups(part)
        # Collected first, because several strips may play the same F-curve.
        edits |= {f.as_pointer(): (group, f, move(f.data_path)) for group in groups for f in group}

    for group, fcurve, path in edits.values():
        if path is None:
            group.remove(fcurve)
        elif path != fcurve.data_path:
            changes.assign(fcurve, "data_path", path)


def driver_targets(users: Iterable[ID], data: ID) -> list[DriverTarget]:
    """The variables of the drivers of `users` that read from `data` or its shape keys."""
    parts = animated_parts(data)
    return [
        target
        for user in users
        for owner in (user, getattr(user, "node_tree", None))
        for fcurve in drivers_of(owner)
        for variable in fcurve.driver.variables
        if variable.type == "SINGLE_PROP"
        for target in variable.targets
        if target.id in parts
        or (target.data_path.startswith("data.") and getattr(target.id, "data", None) == data)
    ]


def _groups(owner: ID) -> list[Any]:
    """The collections that hold its drivers and F-curves."""
    return [drivers_of(owner), *map(fcurves_of, action_holders(owner))]


def active_fcurves(owner: Any) -> Any:
    animation = owner.animation_data
    return fcurves_of(animation) if animation and animation.action else ()


def drivers_of(owner: ID | None) -> Any:
    animation = getattr(owner, "animation_data", None)
    return animation.drivers if animation else ()


def action_holders(owner: Any) -> Iterator[Player]:
    """The animation data and NLA strips that play an action."""
    if animation := owner.animation_data:
        holders = [animation, *(strip for track in animation.nla_tracks for strip in track.strips)]
        while holders:
            holder = holders.pop()
            holders.extend(getattr(holder, "strips", ()))
            if holder.action:
                yield holder


def fcurves_of(holder: Any) -> Iterable[FCurve]:
    if not hasattr(holder, "action_slot"):  # Actions have slots from Blender 4.4.
        return holder.action.fcurves
    strips = [strip for layer in holder.action.layers for strip in layer.strips]
    bag = strips[0].channelbag(holder.action_slot) if strips and holder.action_slot else None
    return bag.fcurves if bag else ()


def switch_action(holder: Player, action: Action, changes: Changes) -> None:
    slot = getattr(holder, "action_slot", None)
    if slot:
        changes.on_failure(setattr, holder, "action_slot", slot)
    changes.assign(holder, "action", action)
    if slot:
        holder.action_slot = action.slots[slot.identifier]
