import pytest


@pytest.fixture
def build(module):
    """Put a group into the file from its builder, so that the shipped one is not appended."""

    def call(name="SMOOTHING"):
        with module("blend.rollback").all_or_nothing() as changes:
            library = module("nodes.builder").Library(changes)
            return getattr(module("nodes.shipped"), name).build(library)

    return call


@pytest.fixture
def set_inputs(module):
    def call(obj, **inputs):
        for label, value in inputs.items():
            module("nodes.modifier").set_input(obj.modifiers[-1], label, value)
        return obj

    return call
