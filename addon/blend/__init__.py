"""Helpers over bpy that know nothing of smoothing."""
