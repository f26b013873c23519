"""The third stage: what is read off the smooth curve."""
