"""Stage 3: choose points on the smooth curve by tolerance, by spacing, or as a Bézier."""
