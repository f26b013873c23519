"""The rules, which make a smooth curve of stretches with pinned ends. `table` lists them."""
