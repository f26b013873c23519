"""Put a new data-block in the place of one that Blender cannot resize."""

from typing import Any

from bpy.types import ID, AnimData, NlaStrip, NlaTrack

from .animation import copy_keys
from .bulk import copy_settings, writable_settings
from .rollback import Changes

# In this order: most of them move or limit the ones after them.
_STRIP_SETTINGS = (
    *("action_slot", "action_frame_start", "action_frame_end", "repeat", "scale"),
    *("frame_start_raw", "frame_end_raw", "use_auto_blend", "blend_in", "blend_out"),
    *("blend_type", "extrapolation", "use_reverse", "use_sync_length", "mute", "select"),
    *("influence", "strip_time", "use_animated_influence", "use_animated_time"),
    "use_animated_time_cyclic",
)
_ANIMATION_SETTINGS = (
    *("action", "action_slot", "action_blend_type", "action_extrapolation", "action_influence"),
    *("last_slot_identifier", "use_nla", "use_pin"),
)


def take_over(old: Any, new: Any, changes: Changes) -> None:
    """Give `new` the name, settings, animation and users of `old`, which is removed on success.

    The caller provides the way back for the users.
    """
    copy_settings(old, new, writable_settings(old))
    # Updating from a whole group also copies how each property is shown.
    new.id_properties_ensure().update(old.id_properties_ensure())
    if hasattr(old, "bl_system_properties_get"):  # From 5.0, add-ons' properties are kept apart.
        ours, theirs = (each.bl_system_properties_get(do_create=True) for each in (new, old))
        ours.id_properties_ensure().update(theirs.id_properties_ensure())
    if old.asset_data:
        _copy_asset(old, new)
    new.use_fake_user = old.use_fake_user
    if old.animation_data:
        _copy_animation(old.animation_data, new.animation_data_create())

    old.user_remap(new)
    name = old.name
    changes.assign(old, "name", "Supple Curves predecessor")
    changes.assign(new, "name", name)
    changes.obsolete(old)


def _copy_asset(old: ID, new: ID) -> None:
    new.asset_mark()
    new.asset_data = old.asset_data
    if old.preview:
        preview = new.preview_ensure()
        preview.image_size = old.preview.image_size
        preview.image_pixels = old.preview.image_pixels


def _copy_animation(old: AnimData, new: AnimData) -> None:
    if old.use_tweak_mode:
        raise _refusal(old.id_data, "is being tweaked in the NLA editor")
    copy_settings(old, new, _ANIMATION_SETTINGS)
    for driver in old.drivers:
        new.drivers.from_existing(src_driver=driver)
    for track in old.nla_tracks:
        copy = new.nla_tracks.new()
        for strip in track.strips:
            _copy_strip(strip, copy)
        copy_settings(track, copy, writable_settings(track))


def _copy_strip(old: NlaStrip, track: NlaTrack) -> None:
    if old.type != "CLIP" or not old.action or old.modifiers:
        raise _refusal(old.id_data, f"has an NLA strip, '{old.name}', that is not a plain clip")
    # A new strip starts on a whole frame, and may not overlap the one before it.
    new = track.strips.new(old.name, int(old.frame_start) + 2, old.action)
    new.name = old.name
    copy_settings(old, new, _STRIP_SETTINGS)
    for fcurve in old.fcurves:
        if copy := new.fcurves.find(fcurve.data_path):
            copy_keys(fcurve, copy)


def _refusal(data: ID, reason: str) -> ValueError:
    return ValueError(f"'{data.name}' has to be rebuilt, but its animation {reason}")
