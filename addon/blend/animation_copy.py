"""Give one data-block the animation of another. Blender itself copies the actions."""

from collections.abc import Callable, Iterable
from typing import Any

from bpy.types import AnimData, FCurve, NlaStrip, NlaTrack

from .animation import (
    Player,
    action_holders,
    active_fcurves,
    copy_actions,
    drivers_of,
    fcurves_of,
    switch_action,
)
from .bulk import copy_settings, writable_settings
from .rollback import Changes

#: Whether a data path is meant.
Paths = Callable[[str], bool]

# In this order: most of them move or limit the ones after them.
_STRIP_SETTINGS = (
    # The start and the end in the action limit each other, so the start is set before and after.
    *("action_slot", "action_frame_start", "action_frame_end", "action_frame_start"),
    *("repeat", "scale"),
    *("frame_start_raw", "frame_end_raw", "use_auto_blend", "blend_in", "blend_out"),
    *("blend_type", "extrapolation", "use_reverse", "use_sync_length", "mute", "select"),
    *("influence", "strip_time", "use_animated_influence", "use_animated_time"),
    "use_animated_time_cyclic",
)
_BLENDING = ("action_blend_type", "action_extrapolation", "action_influence", "use_nla")


def obstacle_in(owner: Any) -> str:
    """What keeps its animation from being copied, as the end of a sentence, if anything does."""
    if not (animation := owner.animation_data):
        return ""
    if animation.use_tweak_mode:
        return "is being tweaked in the NLA editor"
    strips = (strip for track in animation.nla_tracks for strip in track.strips)
    odd = [each.name for each in strips if each.type != "CLIP" or not each.action or each.modifiers]
    return f"has an NLA strip, '{odd[0]}', that is not a plain clip" if odd else ""


def copy_all_animation(old: Any, new: Any) -> None:
    """To a data-block that has none. Both then play the same actions."""
    if old.animation_data:
        animation = new.animation_data_create()
        names = ("action", "action_slot", *_BLENDING, "last_slot_identifier", "use_pin")
        copy_settings(old.animation_data, animation, names)
        for driver in drivers_of(old):
            animation.drivers.from_existing(src_driver=driver)
        for track in old.animation_data.nla_tracks:
            _copy_track(track, animation.nla_tracks.new())


def copy_animation(old: Any, new: Any, is_wanted: Paths, changes: Changes) -> None:
    """On the wanted data paths, give `new` the animation of `old` instead of its own.

    `old` must have no obstacle.
    """
    if _plays(action_holders(new), is_wanted):
        copy_actions([new], changes, lambda holder: _plays([holder], is_wanted))
        for holder in action_holders(new):
            _remove(fcurves_of(holder), is_wanted)
    if _plays(action_holders(old), is_wanted):
        _copy_actions_and_tracks(old.animation_data, new, is_wanted, changes)

    # Nothing can bring a driver back, so these come last.
    _remove(drivers_of(new), is_wanted)
    for driver in drivers_of(old):
        if is_wanted(driver.data_path):
            new.animation_data_create().drivers.from_existing(src_driver=driver)


def _copy_actions_and_tracks(
    source: AnimData, new: Any, is_wanted: Paths, changes: Changes
) -> None:
    animation = new.animation_data_create()
    own = list(active_fcurves(new))
    for name in _BLENDING:
        changes.assign(animation, name, getattr(source, name))
    holders = []
    for track in source.nla_tracks:
        if track.is_solo or _plays(track.strips, is_wanted):
            copy = animation.nla_tracks.new()
            changes.on_failure(animation.nla_tracks.remove, copy)
            _copy_track(track, copy)
            holders += copy.strips
    if takes_action := source.action and _plays([source], is_wanted):
        changes.assign(animation, "action", source.action)
        copy_settings(source, animation, ["action_slot"])
        holders.append(animation)
    copies = {action: changes.created(action.copy()) for action in {h.action for h in holders}}
    for holder in holders:
        switch_action(holder, copies[holder.action], changes)
        _remove(fcurves_of(holder), lambda path: not is_wanted(path))

    # A data-block has only one active action, so its other keys move into the new one.
    if takes_action:
        for fcurve in own:
            added = active_fcurves(new).new(fcurve.data_path, index=fcurve.array_index)
            _copy_keys(fcurve, added)


def _plays(holders: Iterable[Player], is_wanted: Paths) -> bool:
    return any(is_wanted(fcurve.data_path) for each in holders for fcurve in fcurves_of(each))


def _remove(fcurves: Any, is_unwanted: Paths) -> None:
    for fcurve in [each for each in fcurves if is_unwanted(each.data_path)]:
        fcurves.remove(fcurve)


def _copy_track(old: NlaTrack, new: NlaTrack) -> None:
    for strip in old.strips:
        _copy_strip(strip, new)
    copy_settings(old, new, writable_settings(old))


def _copy_strip(old: NlaStrip, track: NlaTrack) -> None:
    # A new strip starts on a whole frame, and may not overlap the one before it.
    new = track.strips.new(old.name, int(old.frame_start) + 2, old.action)
    new.name = old.name
    copy_settings(old, new, _STRIP_SETTINGS)
    for fcurve in old.fcurves:
        if copy := new.fcurves.find(fcurve.data_path):
            _copy_keys(fcurve, copy)


def _copy_keys(old: FCurve, new: FCurve) -> None:
    """Make `new` give the values that `old` gives. Blender cannot copy a single F-curve."""
    new.keyframe_points.clear()
    for sample in old.sampled_points:
        new.keyframe_points.insert(
            sample.co[0], sample.co[1], options={"FAST"}
        ).interpolation = "LINEAR"
    new.keyframe_points.add(len(old.keyframe_points))
    for source, target in zip(old.keyframe_points, new.keyframe_points, strict=False):
        copy_settings(source, target, writable_settings(source))
    for modifier in old.modifiers:
        copy: Any = new.modifiers.new(modifier.type)
        # A generator's order sets how many coefficients it has.
        names = sorted(writable_settings(modifier), key=lambda name: name == "coefficients")
        copy_settings(modifier, copy, names)
        if modifier.type == "ENVELOPE":
            _copy_envelope(modifier, copy)
    new.extrapolation, new.mute = old.extrapolation, old.mute or bool(old.group and old.group.mute)


def _copy_envelope(old: Any, new: Any) -> None:
    for point in old.control_points:
        new.control_points.add(point.frame)
    # Setting the bounds point by point can crash Blender. A bulk transfer does not.
    for bound in ("min", "max"):
        new.control_points.foreach_set(bound, [getattr(each, bound) for each in old.control_points])
