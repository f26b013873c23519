"""Things that are made of Blender's own parts, and so work without the extension."""
