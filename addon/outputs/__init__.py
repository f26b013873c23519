"""Where the smooth curve goes. Each output is one class, and `table` lists them."""
