"""Bank: the tilt that keeps a curve level and leans it into its bends."""
