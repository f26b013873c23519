"""One run: choose, read, compute, check, write."""
