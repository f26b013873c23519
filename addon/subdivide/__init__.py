"""The plain job: its operator, panel, settings and preview, and the run from reading to writing."""
