"""Several curves at once: where they meet, and where they must not cross."""
