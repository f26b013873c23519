"""The first stage: which points count, and which stay where they are."""
