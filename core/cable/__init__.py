"""The shapes of cables."""
