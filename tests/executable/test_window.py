"""Users' sessions in a real window. SUPPLE_SCREENSHOTS names a folder for the screenshots."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

WIDTH, HEIGHT = 1280, 800
SESSIONS = sorted(Path(__file__).parent.glob("*_session.py"))


@pytest.fixture
def display(tmp_path):
    """The variables that lead to a screen: a virtual one where possible."""
    if not shutil.which("Xvfb"):
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            pytest.skip("needs a display, or Xvfb")
        yield {}
        return
    screen = ["-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-fbdir", tmp_path]
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", *screen]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        yield {"DISPLAY": f":{server.stdout.readline().strip()}", "WAYLAND_DISPLAY": ""}
        server.terminate()


def save_screenshots(source, target):
    for dump in source.glob("*.xwd"):
        pixels = dump.read_bytes()[-WIDTH * HEIGHT * 4 :]
        image = Image.frombytes("RGB", (WIDTH, HEIGHT), pixels, "raw", "BGRX")
        image.save(target / f"{dump.stem}.png", optimize=True)


@pytest.mark.slow
@pytest.mark.parametrize("session", SESSIONS, ids=lambda path: path.stem)
def test_session(blender, display, tmp_path, session):
    done = blender(
        *("--enable-event-simulate", "--window-geometry", 0, 0, WIDTH, HEIGHT),
        *("--python-exit-code", 1, "--python", session, "--", tmp_path),
        **display,
    )
    save_screenshots(tmp_path, Path(os.environ.get("SUPPLE_SCREENSHOTS", tmp_path)))
    output = done.stdout + done.stderr
    assert "Traceback" not in output, output
    assert "Dependency cycle" not in output, output
    assert "Session complete" in output, output
