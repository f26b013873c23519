"""Cables that are laid on the scene, or that hang between two objects."""

from . import lay_down_operator, operators, panel

#: What has to be registered.
MODULES = (operators, lay_down_operator, panel)
