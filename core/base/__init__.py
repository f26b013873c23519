"""Arrays, vectors, cubics and transforms. Nothing here knows about smoothing."""
