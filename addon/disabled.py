"""Let a script work while the extension is imported but not enabled, as under --factory-startup."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import bpy

from ..core.internal import Refusal
from .outputs.handles import storage as handle_storage
from .outputs.live import storage as live_storage
from .outputs.output import Output
from .subdivide import settings

#: The modules that add property groups to Blender's own types.
STORAGE_MODULES = (settings, live_storage, handle_storage)

_EXTENSION = str(__package__).removesuffix(".addon")


def is_enabled() -> bool:
    return hasattr(bpy.types.Curve, "supple_live")


def check_output(output: type[Output]) -> None:
    """Raise a Refusal if this output would stop working as soon as the call returns."""
    if output.has_own_panel and not is_enabled():
        raise Refusal(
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
