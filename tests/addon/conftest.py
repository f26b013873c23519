"""These tests run in the bpy wheel, on the installed zip, from an empty file each."""

from importlib.util import find_spec

import pytest

from tests import printed_errors

if find_spec("bpy"):
    import bpy

    from scripts.blender import add_curve, addon_module, install
    from tests.addon.scenes import LINE, run
else:
    collect_ignore_glob = ["*"]


@pytest.fixture(scope="session")
def supple(zip_file):
    return install(zip_file)


@pytest.fixture(autouse=True)
def _empty_file(supple):
    bpy.ops.wm.read_homefile(use_empty=True)


@pytest.fixture(autouse=True)
def tracebacks(capfd):
    """What Blender prints and then ignores fails the test, even if the test reads the output."""
    with printed_errors.recorded() as found:
        yield found
    assert not found, "".join(found)
    assert "Traceback" not in capfd.readouterr().err


@pytest.fixture
def module(supple):
    """Import a module of the installed add-on."""
    return addon_module


@pytest.fixture
def printed(capfd):
    """What Blender has printed since the last call, reports included."""
    return lambda: "".join(capfd.readouterr())


@pytest.fixture
def pair():
    """A source and its live curve."""
    source = add_curve(LINE)
    return source, run(source, output="LIVE")


@pytest.fixture
def problem(module):
    """What the panel says of a smooth object that does not follow its source."""
    return lambda live: module("outputs.live.state").state_of(live.data).message(live.data)


@pytest.fixture
def settings():
    """The sidebar's, at their defaults."""
    settings = bpy.context.window_manager.supple_curves
    settings.reset()
    return settings
