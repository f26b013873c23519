from importlib.util import find_spec

import pytest

if find_spec("bpy"):
    from scripts.nodes.builder import Library
    from scripts.nodes.hanging import build_cable_group
    from scripts.nodes.smoothing import build_smoothing_group


@pytest.fixture
def build():
    """Put a group into the file from its builder, so that the shipped one is not appended."""
    builders = {"SMOOTHING": build_smoothing_group, "CABLE": build_cable_group}
    return lambda name="SMOOTHING": builders[name](Library())


@pytest.fixture
def set_inputs(module):
    def call(obj, **inputs):
        for label, value in inputs.items():
            module("nodes.inputs").set_input(obj.modifiers[-1], label, value)
        return obj

    return call
