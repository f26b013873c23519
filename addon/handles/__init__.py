"""Supple handles: a Bézier whose handles we keep set by a rule."""
