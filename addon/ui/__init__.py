"""What the operators and panels of all features share."""
