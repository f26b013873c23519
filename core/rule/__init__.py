"""The second stage: the new points."""
