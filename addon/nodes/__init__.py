"""The node groups that the extension ships, and the modifiers that use them."""
