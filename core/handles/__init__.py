"""Supple handles: the handles of a Bézier, kept set by a rule while its knots are edited."""
