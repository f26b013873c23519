"""Blender only prints an exception from a property, a panel, an overlay or a handler."""

import sys
import traceback
from contextlib import contextmanager


@contextmanager
def recorded():
    """Yield a list that gets the traceback of each exception that Blender prints."""
    tracebacks = []
    previous_hook = sys.excepthook

    def record(kind, error, trace):
        tracebacks.append("".join(traceback.format_exception(kind, error, trace)))
        previous_hook(kind, error, trace)

    sys.excepthook = record
    try:
        yield tracebacks
    finally:
        sys.excepthook = previous_hook
