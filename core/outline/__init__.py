"""Stage 1: which points count, and which stay where they are."""
