"""Arrays, vectors, cubics and transforms, and the constants that several parts share."""
