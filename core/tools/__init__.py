"""The maths behind those tools of the add-on that refine no curve."""
