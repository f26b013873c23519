"""One reader and writer per kind of data."""
