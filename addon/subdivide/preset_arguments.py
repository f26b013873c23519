"""Turn a preset into the arguments of a script, just as the sidebar would apply it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import bpy
from bpy.types import Object

from ...core.internal import Refusal
from ..outputs.table import OUTPUT
from ..properties import OPTIONS, SWITCHES, as_stored
from .presets import find_preset
from .settings import tool_settings

_ARGUMENTS = {"output": OUTPUT, **OPTIONS}


def preset_arguments(
    name: str, objects: Sequence[Object], given: Mapping[str, Any]
) -> dict[str, Any]:
    """The output and every option. Those in `given` overrule the preset's.

    The preset's lengths suit the `objects`. Those of its options that the panel would grey out
    beside the given ones are left out, so that only a script's own arguments can be refused.
    """
    path = find_preset(name)
    settings = tool_settings(bpy.context)
    given = {key: each.checked(key, given[key]) for key, each in _ARGUMENTS.items() if key in given}
    with settings.borrowed():
        _run_preset(path)
        _enter(settings, given)
        settings.fix_lengths(objects)
        return {**vars(settings.to_options()), "output": settings.to_output().name, **given}


def _run_preset(path: Path) -> None:
    try:
        bpy.utils.execfile(str(path))
    except Exception as error:  # A user's preset may hold any code.
        raise Refusal(f"the preset {path} failed: {error}") from error


def _enter(settings: Any, given: Mapping[str, Any]) -> None:
    """Change the settings as a user would in the panel."""
    if "depth" in given:
        settings.amount = "DEPTH"
    for name, value in given.items():
        switch = SWITCHES.get(name)
        if value is not None:
            setattr(settings, name, as_stored(value))
        if switch and value is not None:
            setattr(settings, switch.name, as_stored(switch.on))
        elif switch and getattr(settings, switch.name) == as_stored(switch.on):
            settings.property_unset(switch.name)
