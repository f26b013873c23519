"""The fixture that fails a test when Blender prints an exception and carries on."""

import bpy
import pytest

from scripts.blender import add_curve, update


def fail(*_arguments):
    raise KeyError("on purpose")


@pytest.fixture
def take_traceback(tracebacks, printed):
    printed()
    yield tracebacks.pop
    printed()


def test_from_a_handler(take_traceback):
    bpy.app.handlers.depsgraph_update_post.append(fail)
    add_curve()
    update()
    bpy.app.handlers.depsgraph_update_post.remove(fail)
    assert "on purpose" in take_traceback()


def test_from_a_property(take_traceback):
    bpy.types.Scene.broken = bpy.props.BoolProperty(get=lambda _: True, set=lambda _, __: fail())
    bpy.context.scene.broken = False
    del bpy.types.Scene.broken
    assert "on purpose" in take_traceback()
