"""Let a script work while the extension is imported but not enabled, as under --factory-startup."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import bpy

from .handles import storage as handle_storage
from .live import storage as live_storage
from .outputs import Output
from .ui import settings

#: The modules that add property groups to Blender's own types.
STORAGE_MODULES = (settings, live_storage, handle_storage)

_EXTENSION = str(__package__).removesuffix(".addon")


def is_enabled() -> bool:
    return hasattr(bpy.types.Curve, "supple_live")


def check_output(output: Output) -> None:
    """Raise a ValueError if this output would stop working as soon as the call returns."""
    if output.needs_handlers and not is_enabled():
        raise ValueError(
            f"output={output.name!r} needs the extension to be enabled. Enable it in the "
            f"preferences, or start Blender with --addons {_EXTENSION}"
        )


@contextmanager
def storage_registered() -> Iterator[None]:
    """Without its property groups, the extension could not tell a live curve from a plain one."""
    with ExitStack() as cleanup:
        for module in () if is_enabled() else STORAGE_MODULES:
            for cls in module.classes:
                bpy.utils.register_class(cls)
                cleanup.callback(bpy.utils.unregister_class, cls)
            module.register()
            cleanup.callback(module.unregister)
        yield
