"""Put a new data-block in the place of one that Blender cannot resize."""

from typing import Any

from bpy.types import ID

from ...core.internal import Refusal
from .animation_copy import copy_all_animation, obstacle_in
from .bulk import copy_settings, writable_settings
from .rollback import Changes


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
    if obstacle := obstacle_in(old):
        raise Refusal(f"'{old.name}' has to be rebuilt, but its animation {obstacle}")
    copy_all_animation(old, new)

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
