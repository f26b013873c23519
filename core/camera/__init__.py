"""The timing of a camera on its path."""
