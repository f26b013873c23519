"""A camera on a path. It is made of Blender's own parts, and so works without the extension."""

from . import operator

#: What has to be registered.
MODULES = (operator,)
