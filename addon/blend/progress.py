"""Progress of a long run, on the mouse cursor and on the terminal."""

import sys
import time

import bpy

# Seconds before anything is shown, and between two lines on the terminal.
DELAY = 1.0


class Progress:
    def __init__(self, total: int) -> None:
        self._total = max(total, 1)
        self._done = 0
        self._shown = False
        self._next_line = time.monotonic() + DELAY

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_error: object) -> None:
        if self._shown:
            bpy.context.window_manager.progress_end()

    def advance(self, amount: int) -> None:
        self._done += amount
        percent = min(100 * self._done // self._total, 100)
        window_manager = bpy.context.window_manager
        if time.monotonic() >= self._next_line:
            self._next_line = time.monotonic() + DELAY
            print(f"Supple Curves: {percent}%", file=sys.stderr, flush=True)
            if not self._shown:
                self._shown = True
                window_manager.progress_begin(0, 100)
        if self._shown:
            window_manager.progress_update(percent)
