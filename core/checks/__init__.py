"""Measure curves and results, for warnings, first values and the curvature comb."""
