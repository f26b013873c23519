"""Cables that are laid on the scene, or that hang between two objects."""

from . import add_operator, lay_down_operator, make_editable_operator, panel

#: What has to be registered.
MODULES = (add_operator, make_editable_operator, lay_down_operator, panel)
