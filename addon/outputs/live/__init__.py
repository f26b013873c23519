"""Smooth curves that follow a source."""
