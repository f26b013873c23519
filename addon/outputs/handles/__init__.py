"""Supple handles: a Bézier whose handles a rule keeps up to date."""
